package dev.telltale.internal.agent;

import dev.telltale.internal.testing.Child;
import java.nio.file.Path;
import java.util.List;

/** A real Redis on loopback, which stores nothing. */
record RedisServer(Child child, int port) implements AutoCloseable {
    static RedisServer start(Path directory) throws Exception {
        String program =
                DebianPrograms.find("redis-server", "redis-server", List.of()).toString();
        int port = DebianPrograms.freePort();
        Child child = Child.start(
                new ProcessBuilder(program, "--bind", "127.0.0.1", "--port", "" + port, "--save", "")
                        .directory(directory.toFile()),
                directory);
        child.awaitLine("Ready to accept connections");
        return new RedisServer(child, port);
    }

    @Override
    public void close() {
        child.close();
    }
}
