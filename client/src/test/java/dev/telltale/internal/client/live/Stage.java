package dev.telltale.internal.client.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Starts puppets in a socket directory of the test's own, and ends them and their consoles after it. */
abstract class Stage {
    final Model model = new Model();

    @TempDir
    Path directory;

    private final Deque<AutoCloseable> open = new ArrayDeque<>();

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable each : open) {
            each.close();
        }
    }

    <T extends AutoCloseable> T closing(T resource) {
        open.push(resource);
        return resource;
    }

    Child start(Jdk jdk, Path sockets, List<String> options, String... arguments) throws IOException {
        return closing(Child.java(jdk, sockets, options, Puppet.class, arguments));
    }

    Child puppet(Jdk jdk, String... options) throws Exception {
        Child puppet = start(jdk, directory, List.of(options));
        puppet.awaitLine("ready");
        return puppet;
    }

    Child puppet(String... options) throws Exception {
        return puppet(Jdk.current(), options);
    }

    Path socket(Child puppet) {
        return directory.resolve(puppet.pid() + ".sock");
    }

    Feed watch(Child puppet, Model into) throws Exception {
        return closing(new ProgramDiscovery(directory)
                .resolve(Long.toString(puppet.pid()))
                .open(into));
    }

    /** Has the puppet do some work, and checks that all of it ran. */
    static void perform(Child puppet, String what, int count) throws Exception {
        puppet.send(what + " " + count);
        assertThat(puppet.awaitLine("done ")).isEqualTo("done " + count);
    }

    static long count(Model model, String name) {
        return model.name(name).map(NameInfo::count).orElse(0L);
    }

    /** Received plus dropped has to reach the number emitted, and stop there. */
    static void awaitCount(Model model, String name, long emitted) {
        patiently().until(() -> count(model, name), counted -> counted >= emitted);
        assertThat(count(model, name)).isEqualTo(emitted);
    }

    static ConditionFactory patiently() {
        return await().atMost(Child.PATIENCE).pollInterval(Duration.ofMillis(20));
    }
}
