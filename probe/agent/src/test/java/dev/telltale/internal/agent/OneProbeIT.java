package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.subject.Main;
import dev.telltale.Telltale;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Wherever and whenever the program has the library, there is one socket and one tree. */
@ParameterizedClass
@MethodSource("dev.telltale.internal.testing.Jdk#all")
class OneProbeIT {
    private static final String TREE = "own.outer(UsesLibrary.middle(own.inner))";

    @Parameter
    Jdk jdk;

    @TempDir
    Path directory;

    @Test
    void libraryOnTheClassPathButNotYetUsed() throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of(), Telltale.class);
                Console console = subject.console()) {
            console.trace("com.example.subject.UsesLibrary#middle");

            assertThat(subject.run("UsesLibrary listen"))
                    .endsWith(subject.child().pid() + ".sock");
            subject.run("UsesLibrary run");
            assertOneTree(subject, console);
        }
    }

    @Test
    void libraryListeningInAnIsolatingLoader() throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of())) {
            subject.run(plugin());
            try (Console console = subject.console()) {
                console.trace("UsesLibrary#middle");
                subject.run(plugin());
                assertOneTree(subject, console);
            }
        }
    }

    @Test
    void libraryLoadedAfterTheAgentTakesOverWithWhatWasKept() throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of())) {
            try (Console early = subject.console()) {
                early.trace("UsesLibrary#middle", "keep", true, "force", true);
                assertThat(subject.run(plugin())).isEqualTo("done");
            }
            try (Console console = subject.console()) {
                subject.run(plugin());
                assertOneTree(subject, console);
            }
        }
    }

    @Test
    void javaagentWaitsForAConsoleTracesFromTheStartAndWeavesAnnotations() throws Exception {
        String agent = "-javaagent:" + Subject.AGENT + "=wait,trace=Cart#new,trace=UsesLibrary%23middle";
        try (Subject subject = Subject.launch(jdk, directory, List.of(agent), Telltale.class)) {
            subject.child().awaitLine("waiting for a console");
            try (Console console = subject.console()) {
                subject.run("UsesLibrary annotated");
                assertThat(console.outlines(2)).containsExactly("Cart.new", "own.annotated");
                subject.run("UsesLibrary run");
                assertOneTree(subject, console);
            }
        }
    }

    @Test
    void badOptionIsReportedAndTheProgramRuns() throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of("-javaagent:" + Subject.AGENT + "=wiat"))) {
            assertThat(subject.child().output())
                    .contains("\"wiat\" is not an option")
                    .doesNotContain("\tat ");
        }
    }

    private static String plugin() throws Exception {
        return "Plugins call com.example.subject.UsesLibrary " + Subject.place(Main.class) + " "
                + Subject.place(Telltale.class);
    }

    private static void assertOneTree(Subject subject, Console console) {
        assertThat(console.outlines(1)).containsExactly(TREE);
        assertThat(subject.socketFiles()).hasSize(1);
        assertThat(subject.child().output()).doesNotContain("not listening", "did not start");
    }
}
