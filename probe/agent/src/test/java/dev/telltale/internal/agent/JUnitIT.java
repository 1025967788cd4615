package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.span.SpanNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(LibraryAge.class)
class JUnitIT {
    private static Subject subject;
    private static Console console;

    @Parameter
    LibraryAge age;

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        subject = age.start(
                directory,
                age.classPath(
                        "org.junit.jupiter:junit-jupiter:5.10.1:6.1.3",
                        "org.junit.platform:junit-platform-launcher:1.10.1:6.1.3",
                        "org.junit.vintage:junit-vintage-engine:5.10.1:6.1.3",
                        "org.springframework:spring-test:6.1.1:7.1.0",
                        "org.springframework:spring-context:6.1.1:7.1.0"),
                "Suites.java");
        assertThat(subject.run("Suites run Vintage")).isEqualTo("1");
        console = subject.console();
        console.call("instrument", "kinds", List.of("tests", "async"));
        console.trace("com.example.subject.Suites#step", "args", true);
    }

    /** The agent stops in the middle of a test. */
    @AfterParameterizedClassInvocation
    static void stop() throws Exception {
        try (Subject last = subject;
                Console open = console) {
            assertThat(IntegrationFaultIT.faults(open)).isEmpty();
            last.run("Suites block");
            LibraryAge.assertAgentLeavesNothing(last, open);
        }
    }

    @Test
    void eachTestIsARootWithItsOutcomeAndSoIsTheWorkAroundThem() throws Exception {
        assertThat(subject.run("Suites run Orders")).isEqualTo("4");

        List<SpanNode> roots = console.roots(16);
        String newInstance = "test.setup Orders (new instance) [instance]";
        assertThat(roots)
                .extracting(JUnitIT::describe)
                .filteredOn(text -> !text.equals(newInstance))
                .containsExactlyInAnyOrder(
                        "test.setup Orders (set-up) [before all]",
                        "test.run Orders.passes passed [before each, test]",
                        "test.run Orders.fails failed [before each]",
                        "test.run Orders.aborts aborted [before each]",
                        "test.setup Orders.sizes (set-up) []",
                        "test.run Orders.sizes passed [before each]",
                        "test.run Orders.sizes passed [before each]",
                        "test.setup Orders.made (set-up) [before each, factory]",
                        "test.run Orders.made passed [dynamic]",
                        "test.teardown Orders (tear-down) [after all]");
        assertThat(roots).extracting(JUnitIT::describe).contains(newInstance);
        assertThat(roots)
                .filteredOn(span -> span.status() == SpanNode.Status.ERROR)
                .extracting(span -> span.field("test"), span -> span.field("reason"))
                .containsExactly(tuple("fails()", "expected: <1> but was: <2>"));
    }

    @Test
    void aFailedSetUpHasItsCause() throws Exception {
        subject.run("Suites run Broken");

        assertThat(console.roots(1))
                .extracting(JUnitIT::describe, span -> span.field("reason"))
                .containsExactly(tuple("test.setup Broken (set-up) []", "no database"));
    }

    @Test
    void testsThatRunAtTheSameTimeKeepTheirOwnWork() throws Exception {
        assertThat(subject.run("Suites run Parallel")).isEqualTo("3");

        assertThat(console.roots(9))
                .filteredOn(span -> span.name().equals("test.run"))
                .extracting(span -> span.field("test"), JUnitIT::steps)
                .containsExactlyInAnyOrder(tuple("1", "[1]"), tuple("2", "[2]"), tuple("3", "[3]"));
    }

    @Test
    void testsOfJUnit4HaveTheSameSpans() throws Exception {
        subject.run("Suites run Vintage");

        assertThat(console.roots(3))
                .extracting(JUnitIT::describe)
                .containsExactly(
                        "test.setup Vintage (set-up) [before class]",
                        "test.run Vintage.passes passed [test]",
                        "test.teardown Vintage (tear-down) [after class]");
    }

    @Test
    void theStartOfASpringContextIsSetUpAndNoPartOfATest() throws Exception {
        assertThat(subject.run("Suites run Wired")).isEqualTo("2");

        assertThat(console.outlines(6))
                .containsExactly(
                        "test.setup",
                        "test.setup(test.context(Suites.step))",
                        "test.run",
                        "test.setup",
                        "test.run",
                        "test.teardown");
    }

    private static String describe(SpanNode root) {
        Object outcome = root.field("outcome");
        return root.name() + " " + ((String) root.field("route")).replace("Suites.", "")
                + (outcome == null ? " " : " " + outcome + " ") + steps(root);
    }

    private static String steps(SpanNode root) {
        return root.children().stream()
                .filter(child -> child.name().endsWith(".step"))
                .map(step -> ((Map<?, ?>) step.field("args")).get("name"))
                .toList()
                .toString();
    }
}
