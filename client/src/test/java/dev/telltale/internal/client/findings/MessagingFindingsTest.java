package dev.telltale.internal.client.findings;

import static dev.telltale.internal.client.recording.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.recording.Script;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagingFindingsTest {
    private final Script script = new Script("shop");

    /** Each call takes 2 ms. */
    @ParameterizedTest
    @CsvSource({
        "kafka.send, topic, 2100, true",
        "kafka.send, topic, 100, false",
        "kafka.send, topic, 5000, false",
        "redis.command, command, 2100, true",
        "redis.command, command, 100, false"
    })
    void callsAreAnNPlusOneOnlyIfEachIsWaitedFor(String name, String key, long everyMicros, boolean found)
            throws Exception {
        Script outsideAnySpan = new Script("shop");
        long request = script.span("request", 0, 0, 200 * MS);
        for (int i = 0; i < 30; i++) {
            script.span(name, request, i * everyMicros * 1_000, 2 * MS, key, "ORDERS");
            outsideAnySpan.span(name, 0, i * everyMicros * 1_000, 2 * MS, key, "ORDERS");
        }

        assertThat(repeats(script)).hasSize(found ? 1 : 0);
        assertThat(repeats(outsideAnySpan)).hasSize(found ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "12, 1"})
    void aListenersQueriesAreCountedForEachMessage(int queries, int findings) throws Exception {
        long poll = script.span("kafka.process", 0, 0, 400 * MS, "route", "orders", "records", 20L);
        for (int i = 0; i < 20; i++) {
            long message = script.span("message.handle", poll, i * MS * 20, 15 * MS, "route", "orders");
            for (int j = 0; j < queries; j++) {
                script.span("jdbc.query", message, (i * 20 + j) * MS, MS, "sql", "select 1 from stock where id = ?");
            }
        }

        assertThat(repeats(script)).hasSize(findings);
    }

    @Test
    void aMethodThatIsCalledForEachRecordOfAPollIsNoRepeat() throws Exception {
        long poll = script.span("kafka.process", 0, 0, 40 * MS, "route", "orders", "records", 20L);
        for (int i = 0; i < 20; i++) {
            script.span("Orders.handle", poll, i * MS * 2, 2 * MS);
        }

        assertThat(repeats(script)).isEmpty();
    }

    private static List<Finding> repeats(Script run) throws Exception {
        return new Doctor(run.live())
                .examine().stream()
                        .filter(finding -> finding.rule() == FindingRule.REPEATED_CHILD)
                        .toList();
    }
}
