package com.example.subject.http;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerBuilder;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A gRPC server and its client, with text messages. It takes {@code TRANSPORT,METHOD,MESSAGE}, and returns the answer or the
 * code. The service is named after the transport.
 */
public final class GrpcShop implements UnaryOperator<String> {
    private static final Metadata.Key<String> TRACEPARENT =
            Metadata.Key.of("traceparent", Metadata.ASCII_STRING_MARSHALLER);
    private static final Context.Key<String> RECEIVED = Context.key("traceparent");

    private final Map<String, ManagedChannel> channels = new HashMap<>();
    private final Map<String, StreamObserver<String>> openStreams = new ConcurrentHashMap<>();

    public GrpcShop() throws Exception {
        for (String transport : List.of("netty", "shaded")) {
            String prefix = transport.equals("netty") ? "io.grpc.netty." : "io.grpc.netty.shaded.io.grpc.netty.";
            InetSocketAddress any = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
            ServerBuilder<?> server = (ServerBuilder<?>) Class.forName(prefix + "NettyServerBuilder")
                    .getMethod("forAddress", SocketAddress.class)
                    .invoke(null, any);
            int port = server.addService(service(transport)).build().start().getPort();
            ManagedChannelBuilder<?> channel = (ManagedChannelBuilder<?>) Class.forName(prefix + "NettyChannelBuilder")
                    .getMethod("forAddress", SocketAddress.class)
                    .invoke(null, new InetSocketAddress(any.getAddress(), port));
            channels.put(transport, channel.usePlaintext().build());
        }
        InProcessServerBuilder.forName("shop")
                .directExecutor()
                .addService(service("inProcess"))
                .build()
                .start();
        channels.put("inProcess", InProcessChannelBuilder.forName("shop").build());
        channels.put("absent", InProcessChannelBuilder.forName("absent").build());
    }

    @Override
    public String apply(String request) {
        String[] words = request.split(",", -1);
        try {
            return order(words[0], words[1], words[2]);
        } catch (RuntimeException e) {
            return Status.fromThrowable(e).getCode().name();
        }
    }

    /** Once traced, it is the span that calls are made in. */
    String order(String transport, String method, String message) {
        Channel channel = channels.get(transport);
        switch (method) {
            case "List" -> {
                List<String> items = new ArrayList<>();
                ClientCalls.blockingServerStreamingCall(
                                channel, method(transport, method), CallOptions.DEFAULT, message)
                        .forEachRemaining(items::add);
                return items.toString();
            }
            case "Chat" -> {
                return chat(channel.newCall(method(transport, method), CallOptions.DEFAULT), transport, message);
            }
            default -> {
                Metadata own = new Metadata();
                if (message.equals("own")) {
                    own.put(TRACEPARENT, "00-0af7651916cd43dd8448eb211c80319c-00000000000000ff-01");
                }
                CallOptions options = message.equals("slow")
                        ? CallOptions.DEFAULT.withDeadlineAfter(Routes.PAUSE_MILLIS / 2, TimeUnit.MILLISECONDS)
                        : CallOptions.DEFAULT;
                return ClientCalls.blockingUnaryCall(
                        ClientInterceptors.intercept(channel, MetadataUtils.newAttachHeadersInterceptor(own)),
                        method(transport, method),
                        options,
                        message);
            }
        }
    }

    /** Sends one message and waits for its answer. The stream stays open until the message is {@code bye}. */
    private String chat(ClientCall<String, String> call, String transport, String message) {
        if (message.equals("bye")) {
            openStreams.remove(transport).onCompleted();
            return "closed";
        }
        CompletableFuture<String> answer = new CompletableFuture<>();
        StreamObserver<String> requests = ClientCalls.asyncBidiStreamingCall(
                call, observer(text -> answer.complete(text + Routes.work()), () -> {}));
        openStreams.put(transport, requests);
        requests.onNext(message);
        return answer.join();
    }

    private static ServerServiceDefinition service(String name) {
        ServerServiceDefinition service = ServerServiceDefinition.builder(name)
                .addMethod(method(name, "Add"), ServerCalls.asyncUnaryCall(GrpcShop::add))
                .addMethod(method(name, "List"), ServerCalls.asyncServerStreamingCall((message, answers) -> {
                    answers.onNext("a");
                    Routes.later(() -> {
                        answers.onNext("b");
                        answers.onCompleted();
                    });
                }))
                .addMethod(
                        method(name, "Chat"),
                        ServerCalls.asyncBidiStreamingCall(answers ->
                                observer(text -> answers.onNext(text + Routes.work()), answers::onCompleted)))
                .build();
        return ServerInterceptors.intercept(service, new ServerInterceptor() {
            @Override
            public <Q, A> ServerCall.Listener<Q> interceptCall(
                    ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
                return Contexts.interceptCall(
                        Context.current().withValue(RECEIVED, headers.get(TRACEPARENT)), call, headers, next);
            }
        });
    }

    private static void add(String message, StreamObserver<String> answer) {
        switch (message) {
            case "throw" -> Routes.fail();
            case "slow" -> Routes.later(answer::onCompleted);
            case "NOT_FOUND", "INTERNAL" ->
                answer.onError(Status.fromCode(Status.Code.valueOf(message))
                        .withDescription("sorry")
                        .asException());
            default -> {
                answer.onNext(String.valueOf(RECEIVED.get()));
                answer.onCompleted();
                Routes.work();
            }
        }
    }

    private static StreamObserver<String> observer(Consumer<String> onNext, Runnable onCompleted) {
        return new StreamObserver<>() {
            @Override
            public void onNext(String text) {
                onNext.accept(text);
            }

            @Override
            public void onError(Throwable error) {}

            @Override
            public void onCompleted() {
                onCompleted.run();
            }
        };
    }

    private static MethodDescriptor<String, String> method(String service, String name) {
        MethodDescriptor.Marshaller<String> text = new MethodDescriptor.Marshaller<>() {
            @Override
            public InputStream stream(String value) {
                return new ByteArrayInputStream(value.getBytes(StandardCharsets.UTF_8));
            }

            @Override
            public String parse(InputStream stream) {
                try {
                    return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
        return MethodDescriptor.newBuilder(text, text)
                .setFullMethodName(service + "/" + name)
                .setType(
                        switch (name) {
                            case "List" -> MethodDescriptor.MethodType.SERVER_STREAMING;
                            case "Chat" -> MethodDescriptor.MethodType.BIDI_STREAMING;
                            default -> MethodDescriptor.MethodType.UNARY;
                        })
                .build();
    }
}
