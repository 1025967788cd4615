package dev.telltale.internal.client.findings;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.recording.Script;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** A request's time stays true when its work is on other threads. */
class OtherThreadsTest {
    private static final String SQL = "select * from item";

    private final Script script = new Script("shop");

    @Test
    void aLongWaitInAQueueIsAFinding() throws Exception {
        Model model = requests(100 * MS, (root, start) -> {
            script.span("executor.wait", root, start, 80 * MS, "executor", "mail");
            script.span("jdbc.query", root, start + 80 * MS, 10 * MS, "sql", SQL);
        });
        assertThat(findings(model)).anySatisfy(finding -> {
            assertThat(finding.rule()).isEqualTo(FindingRule.EXECUTOR_QUEUE);
            assertThat(finding.message()).contains("80%", "\"mail\"");
        });
    }

    @Test
    void waitingBehindItsOwnTasksIsBlamedOnWhatTheyDo() throws Exception {
        Model model = requests(200 * MS, (root, start) -> {
            for (int task = 0; task < 8; task++) {
                long waited = task / 2 * MS * 50;
                if (waited > 0) {
                    script.span("executor.wait", root, start, waited, "executor", "pool");
                }
                script.span("jdbc.query", root, start + waited, 50 * MS, "sql", SQL);
            }
        });
        assertThat(findings(model)).noneMatch(finding -> finding.rule() == FindingRule.EXECUTOR_QUEUE);
        TimeBreakdown time = TimeBreakdown.all(model.profile()).get(0);
        assertThat(time.share(time.parts().get(0))).isBetween(0.99, 1.0);
    }

    @Test
    void workThatOutlivesItsRequestIsNotChargedToIt() throws Exception {
        Model model = requests(10 * MS, (root, start) -> {
            script.span("jdbc.query", root, start, 8 * MS, "sql", SQL);
            script.span("jdbc.query", root, start + MS, 200 * MS, "sql", "select * from mail");
            script.span("executor.wait", root, start + 8 * MS, 50 * MS, "executor", "pool");
            script.span("jdbc.query", root, start + 58 * MS, 100 * MS, "sql", "select * from audit");
        });
        assertThat(findings(model)).isEmpty();
        TimeBreakdown time = TimeBreakdown.all(model.profile()).get(0);
        assertThat(time.describe(time.parts().get(0))).isEqualTo(SQL);
        assertThat(time.share(time.parts().get(0))).isBetween(0.79, 0.81);
    }

    /** The body gets each request's id and start. */
    private Model requests(long nanos, BiConsumer<Long, Long> body) throws Exception {
        for (int i = 1; i <= 10; i++) {
            script.onThread(1);
            long root = script.span("http.server.request", 0, i * SECOND, nanos, "method", "GET", "route", "/a");
            script.onThread(2);
            body.accept(root, i * SECOND);
        }
        return script.until(12 * SECOND).live();
    }

    private static List<Finding> findings(Model model) {
        return new Doctor(model).examine();
    }
}
