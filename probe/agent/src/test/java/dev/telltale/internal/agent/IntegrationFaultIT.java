package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.reply.InstrumentKind;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A library with OkHttp's class names and other insides, as a future version may have. */
class IntegrationFaultIT {
    private static final String MATCHED =
            "public void enqueue() {} void getResponseWithInterceptorChain() {} void callDone() {}";

    static List<String> faults(Console console) throws Exception {
        return console.feed.send(AgentProtocol.instrumentKinds()).stream()
                .map(InstrumentKind::faults)
                .flatMap(List::stream)
                .toList();
    }

    /** The first lacks a method that is woven, and the second one that a hook calls. */
    @ParameterizedTest
    @CsvSource({"'', enqueue", "'" + MATCHED + "', isExecuted"})
    void anUnknownVersionSwitchesOffOnlyItsIntegration(String methods, String missing, @TempDir Path directory)
            throws Exception {
        Path classes = compile(
                directory,
                Map.of(
                        "RealCall",
                        "package okhttp3.internal.connection; public class RealCall { public int execute() { return 7; } "
                                + methods + "}",
                        "Future",
                        "package com.example.subject.http; public class Future implements java.util.concurrent.Callable<Integer> {"
                                + " public Integer call() { return new okhttp3.internal.connection.RealCall().execute(); } }"));
        try (Subject subject = Subject.start(Jdk.current(), directory, List.of());
                Console console = subject.console()) {
            console.call("instrument", "kinds", List.of("client"));

            assertThat(subject.run("HttpLab server Future " + classes + File.separator))
                    .isEqualTo("7");
            assertThat(faults(console))
                    .singleElement()
                    .asString()
                    .startsWith("OkHttp is switched off: this version of the library is not supported")
                    .contains(missing);
            assertThat(subject.run("Web send /a")).isEqualTo("null");
            assertThat(console.outlines(1)).containsExactly("http.client.request");
        }
    }

    @Test
    void eachLibraryWhoseClassHasOtherMethodsIsNamedAndGivesNoSpan(@TempDir Path directory) throws Exception {
        Map<String, String> classByLabel = Map.of(
                "Apache HttpClient", "org.apache.http.impl.client.InternalHttpClient",
                "Apache HttpAsyncClient 5", "org.apache.hc.client5.http.impl.async.InternalAbstractHttpAsyncClient",
                "Jetty", "org.eclipse.jetty.server.Server",
                "Undertow", "io.undertow.server.Connectors",
                "Jersey", "org.glassfish.jersey.server.internal.routing.RoutingStage",
                "RESTEasy", "org.jboss.resteasy.core.ResourceMethodInvoker",
                "gRPC server", "io.grpc.internal.ServerStream",
                "gRPC client", "io.grpc.ClientCall",
                "Kotlin coroutines", "kotlinx.coroutines.AbstractCoroutine");
        Map<String, String> sources = new HashMap<>();
        StringBuilder sum = new StringBuilder("0");
        for (String type : classByLabel.values()) {
            int dot = type.lastIndexOf('.');
            sources.put(
                    type.substring(dot + 1),
                    "package %s; public class %s { public int one() { return 1; } }"
                            .formatted(type.substring(0, dot), type.substring(dot + 1)));
            sum.append(" + new ").append(type).append("().one()");
        }
        sources.put(
                "Future",
                "package com.example.subject.http; public class Future implements java.util.concurrent.Callable<Integer> {"
                        + " public Integer call() { return " + sum + "; } }");
        Path classes = compile(directory, sources);
        try (Subject subject = Subject.start(Jdk.current(), directory, List.of());
                Console console = subject.console()) {
            console.call("instrument", "kinds", List.of("http", "client", "async"));

            assertThat(subject.run("HttpLab server Future " + classes + File.separator))
                    .isEqualTo(String.valueOf(classByLabel.size()));
            assertThat(faults(console))
                    .map(fault -> fault.replaceFirst(" is switched off: this version .* is not supported.*", ""))
                    .containsExactlyInAnyOrderElementsOf(classByLabel.keySet());
            assertThat(console.roots(0)).isEmpty();
        }
    }

    private static Path compile(Path directory, Map<String, String> sources) throws Exception {
        Path classes = Files.createDirectory(directory.resolve("classes"));
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
        for (Map.Entry<String, String> source : sources.entrySet()) {
            arguments.add(Files.writeString(directory.resolve(source.getKey() + ".java"), source.getValue())
                    .toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        return classes;
    }
}
