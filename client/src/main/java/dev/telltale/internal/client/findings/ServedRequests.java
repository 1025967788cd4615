package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.CodeLocation;

/** Recognises a request that the program serves, by its span or by its stack. */
final class ServedRequests {
    private ServedRequests() {}

    static boolean isRequest(SpanNode span) {
        return span.name().equals("http.server.request") || span.name().equals("grpc.server.call");
    }

    /** Whether a thread that has this frame is serving a request, even one that began before the spans went on. */
    static boolean isServingFrame(CodeLocation frame) {
        String type = frame.className();
        return switch (frame.method()) {
            case "service" -> type.endsWith(".servlet.http.HttpServlet");
            case "handle" -> type.equals("org.eclipse.jetty.server.Server");
            case "executeRootHandler" -> type.equals("io.undertow.server.Connectors");
            case "channelRead" -> type.equals("reactor.netty.http.server.HttpTrafficHandler");
            case "onHalfClose" -> type.startsWith("io.grpc.stub.ServerCalls$");
            default -> type.equals("com.sun.net.httpserver.Filter$Chain");
        };
    }
}
