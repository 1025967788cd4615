package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.span.SpanNode;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * What every database client's integration must do. A subclass starts {@link #subject} and opens a
 * {@link com.example.subject.Database} in it before the agent comes.
 */
abstract class DatabaseContract {
    static Subject subject;

    Console console;

    private final String kind;
    private final String spanName;
    private final String textKey;
    private final String textOfRead;

    DatabaseContract(String kind, String spanName, String textKey, String textOfRead) {
        this.kind = kind;
        this.spanName = spanName;
        this.textKey = textKey;
        this.textOfRead = textOfRead;
    }

    @BeforeEach
    void instrument() throws Exception {
        console = subject.console();
        console.call("instrument", "kinds", List.of(kind));
        console.trace("com.example.subject.Database#run");
    }

    @AfterEach
    void nothingWasSwitchedOffByAFault() throws Exception {
        try (Console last = console) {
            assertThat(last.call("agent.status").text("fault")).isEmpty();
            assertThat(last.call("agent.status").objects("instruments"))
                    .flatMap(instrument -> instrument.objects("integrations"))
                    .allSatisfy(
                            integration -> assertThat(integration.text("fault")).isEmpty());
            last.call("untrace");
            last.call("instrument", "off", true);
        }
    }

    @Test
    void aCallOnAnOlderConnectionIsOneSpanUnderItsCaller() throws Exception {
        assertThat(subject.run("Database run read")).isEqualTo("hunter2");

        SpanNode call = onlyCall();
        assertThat(call.field(textKey)).isEqualTo(textOfRead);
        assertThat(call.status()).isEqualTo(SpanNode.Status.OK);
        assertThat(new Doctor(console.model).examine())
                .extracting(Finding::rule)
                .doesNotContain(FindingRule.MISSING_MEASUREMENT);
    }

    @Test
    void aBatchIsOneSpanWithItsSize() throws Exception {
        assertThat(subject.run("Database run batch")).isEqualTo("5");

        assertThat(onlyCall().field("batch")).isEqualTo(5L);
    }

    @Test
    void theWaitForTheServerIsInTheSpan() throws Exception {
        subject.run("Database run slow");

        assertThat(onlyCall().durationNanos())
                .isGreaterThan(Duration.ofMillis(95).toNanos());
    }

    @Test
    void anErrorFailsTheSpanAndReachesTheProgram() throws Exception {
        String thrown = subject.run("Database run fail");

        SpanNode call = onlyCall();
        assertThat(call.status()).isEqualTo(SpanNode.Status.ERROR);
        assertThat(thrown).startsWith((String) call.field("kind")).contains("NONSENSE");
        subject.run("Database run read");
        assertThat(onlyCall().status()).isEqualTo(SpanNode.Status.OK);
    }

    /** Also checks that the span shows no value that the program sent. */
    private SpanNode onlyCall() {
        List<SpanNode> roots = console.roots(1);
        assertThat(roots).extracting(Console::outline).containsExactly("Database.run(" + spanName + ")");
        SpanNode call = roots.get(0).children().get(0);
        assertThat(call.fields().toString()).doesNotContain("hunter2");
        return call;
    }
}
