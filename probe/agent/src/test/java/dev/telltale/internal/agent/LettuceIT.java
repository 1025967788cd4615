package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.span.SpanNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(LibraryAge.class)
class LettuceIT extends DatabaseContract {
    private static RedisServer server;

    @Parameter
    LibraryAge age;

    LettuceIT() {
        super("redis", "redis.command", "command", "GETSET");
    }

    @BeforeAll
    static void startServer(@TempDir Path directory) throws Exception {
        server = RedisServer.start(directory);
    }

    @AfterAll
    static void stopServer() {
        if (server != null) {
            server.close();
        }
    }

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        subject = age.start(directory, age.classPath("io.lettuce:lettuce-core:6.3.0.RELEASE:7.9.0.RELEASE"));
        assertThat(subject.run("Database open LettuceDatabase " + server.port()))
                .isEqualTo("null");
    }

    /** The agent stops while a command is waiting. */
    @AfterParameterizedClassInvocation
    static void stop() throws Exception {
        try (Subject last = subject;
                Console console = last.console()) {
            console.call("instrument", "kinds", List.of("redis"));
            assertThat(last.run("LettuceDatabase leaveWaiting")).isEqualTo("false");
            LibraryAge.assertAgentLeavesNothing(last, console);
        }
    }

    @Test
    void onASharedConnectionEachCommandOfEachStyleIsUnderItsOwnRequest() throws Exception {
        console.trace("LettuceDatabase#request", "args", true);

        subject.run("LettuceDatabase share");

        assertThat(console.roots(300))
                .hasSize(300)
                .allSatisfy(request -> assertThat(request.children())
                        .extracting(call -> call.field("command"), SpanNode::status)
                        .containsExactly(
                                tuple(((Map<?, ?>) request.field("args")).get("command"), SpanNode.Status.OK)));
    }

    @Test
    void eachCommandOfATransactionEndsWithItsOwnReply() throws Exception {
        subject.run("LettuceDatabase transaction");

        assertThat(console.roots(3))
                .extracting(span -> span.field("command"), SpanNode::status)
                .containsExactly(
                        tuple("MULTI", SpanNode.Status.OK),
                        tuple("SET", SpanNode.Status.OK),
                        tuple("EXEC", SpanNode.Status.OK));
    }

    @Test
    void aCommandThatTimesOutFails() throws Exception {
        console.trace("LettuceDatabase#timeOut");

        assertThat(subject.run("LettuceDatabase timeOut")).contains("RedisCommandTimeoutException");

        assertThat(console.roots(1))
                .flatMap(SpanNode::children)
                .extracting(span -> span.field("command"), SpanNode::status)
                .contains(tuple("BLPOP", SpanNode.Status.ERROR));
    }
}
