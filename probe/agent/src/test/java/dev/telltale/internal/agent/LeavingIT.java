package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.AutoInstrumentation;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Nothing is broken or left behind when a trace, a console or the agent goes. */
class LeavingIT {
    private static final String JDKS = "dev.telltale.internal.testing.Jdk#all";
    static final String NOTHING = "0 loaders, 0 threads";

    @TempDir
    Path directory;

    /** A console that traces, and waits to be killed. */
    static final class Doomed {
        public static void main(String[] arguments) throws Exception {
            new Console(new ProgramDiscovery().resolve(arguments[0])).trace("Shop#total");
            System.out.println("tracing " + System.in.available());
            System.out.println(System.in.read());
        }
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void killedConsoleTakesItsTraceButNotAKeptOneAndBytecodeIsRestored(Jdk jdk) throws Exception {
        // The spy comes second, so it sees what the agent has made of a class.
        List<String> options = List.of("-javaagent:" + Subject.AGENT, Subject.spy(directory));
        try (Subject subject = Subject.start(jdk, directory, options)) {
            try (Console console = subject.console()) {
                console.trace("Cart#total", "keep", true);
            }
            try (Child doomed = Child.java(
                    Jdk.current(),
                    subject.sockets(),
                    List.of(),
                    Doomed.class,
                    "" + subject.child().pid())) {
                doomed.awaitLine("tracing");
                assertThat(subject.run("Spy watch")).isEqualTo("woven");
            }
            Console.patiently().until(() -> subject.run("Spy shop").equals("original"));

            try (Console console = subject.console()) {
                subject.run("Shop total");
                assertThat(console.outlines(1)).containsExactly("Cart.total");
                console.trace("Shop#total", "keep", true);
                assertThat(subject.run("Spy shop")).isEqualTo("woven");
                console.call("agent.stop");
                assertThat(subject.run("Spy shop")).isEqualTo("original");
            }
            Console.patiently().until(() -> subject.run("Spy leftovers"), NOTHING::equals);
        }
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void repeatedCyclesLeaveNoThreadDescriptorOrClassLoader(Jdk jdk) throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of(Subject.spy(directory)))) {
            cycle(subject);
            Console.patiently().until(() -> subject.run("Spy leftovers"), NOTHING::equals);
            String descriptors = subject.run("Spy descriptors");

            // The counts must be exact, so a few cycles show a leak as well as many.
            for (int i = 0; i < 4; i++) {
                cycle(subject);
            }
            Console.patiently().until(() -> subject.run("Spy leftovers"), NOTHING::equals);
            assertThat(subject.run("Spy descriptors")).isEqualTo(descriptors);
        }
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void stopLeavesTheProgramsOwnSocketAndNothingOfTheAgentInIt(Jdk jdk) throws Exception {
        List<String> options = List.of(Subject.spy(directory));
        try (Subject subject = Subject.start(jdk, directory, options, Telltale.class)) {
            subject.run("UsesLibrary listen");
            try (Console console = subject.console()) {
                List<String> before = console.call("commands").texts("commands");
                console.trace("UsesLibrary#middle", "args", true, "where", "duration > 0");
                console.call("metric.define", "type", "counter", "source", "own.inner.stop.duration", "keep", true);
                subject.run("UsesLibrary run");
                assertThat(console.outlines(1)).containsExactly("own.outer(UsesLibrary.middle(own.inner))");

                assertThat(console.call("agent.stop").flag("closing")).isFalse();
                subject.run("UsesLibrary run");
                assertThat(console.outlines(1)).containsExactly("own.outer(own.inner)");
                assertThat(console.call("commands").texts("commands")).isEqualTo(before);
                assertThat(console.call("handlers").objects("handlers")).isEmpty();
            }
            Console.patiently().until(() -> subject.run("Spy leftovers"), "0 loaders, 1 threads"::equals);
        }
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void aConsoleThatSamplesAndSwitchesReadySpansOnLeavesNothing(Jdk jdk) throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of(Subject.spy(directory)))) {
            try (Workspace workspace = new Workspace()) {
                Feed feed = workspace.add(subject.target());
                assertThat(AutoInstrumentation.apply(feed, AutoInstrumentation.Policy.UNLESS_OWN_SPANS)
                                .switchedOn())
                        .isTrue();
                Console.patiently().until(() -> {
                    subject.run("Spy collect");
                    return workspace.model().profile().sampleCount() > 0;
                });
                feed.send(AgentProtocol.stop());
            }
            Console.patiently().until(() -> subject.run("Spy leftovers"), NOTHING::equals);
        }
    }

    /** Each stops with a call in flight. */
    private static void cycle(Subject subject) throws Exception {
        try (Console console = subject.console()) {
            console.trace("Shop#waitAtGate Cart#total", "args", true, "result", true);
            console.call("instrument");
            subject.run("Shop total");
            subject.run("Shop block");
            assertThat(console.outlines(1)).containsExactly("Cart.total");
            assertThat(console.call("agent.stop").flag("closing")).isTrue();
        }
        Console.patiently().until(() -> subject.socketFiles().isEmpty());
        assertThat(subject.run("Shop release")).isEqualTo("through");
    }
}
