package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The newest Jedis and an old one, against a real server. */
@ParameterizedClass
@MethodSource("versions")
class JedisIT extends DatabaseContract {
    private static RedisServer server;

    @Parameter
    String jar;

    JedisIT() {
        super("redis", "redis.command", "command", "GETSET");
    }

    static List<String> versions() throws Exception {
        return List.of(
                Subject.place(redis.clients.jedis.Jedis.class),
                Subject.AGENT.resolveSibling("old-libraries/jedis.jar").toString());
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
    static void start(String jar, @TempDir Path directory) throws Exception {
        List<String> libraries = new ArrayList<>(List.of(jar));
        for (String name : List.of(
                "org.slf4j.Logger",
                "org.apache.commons.pool2.ObjectPool",
                "org.json.JSONObject",
                "com.google.gson.Gson",
                "redis.clients.authentication.core.Token")) {
            libraries.add(Subject.place(Class.forName(name)));
        }
        subject = Subject.start(Jdk.current(), directory, List.of(), libraries);
        assertThat(subject.run("Database open JedisDatabase " + server.port())).isEqualTo("null");
    }

    @AfterParameterizedClassInvocation
    static void stop() throws InterruptedException {
        subject.close();
    }

    @Test
    void commandsThatAreSentAndReadSeparatelyAreSeen() throws Exception {
        assertThat(subject.run("JedisDatabase transaction")).isEqualTo("null");

        assertThat(console.roots(3))
                .extracting(span -> (String) span.field("command"))
                .flatMap(names -> List.of(names.split(" ")))
                .containsExactly("PING", "MULTI", "SET", "INCR", "EXEC");
    }
}
