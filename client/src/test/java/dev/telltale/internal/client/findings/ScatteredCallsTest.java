package dev.telltale.internal.client.findings;

import static dev.telltale.internal.client.recording.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.recording.Script;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScatteredCallsTest {
    private final Script script = new Script("shop");

    @Test
    void oneQueryUnderManyDifferentMethodsIsARepeat() throws Exception {
        long request = script.span("request", 0, 0, 100 * MS);
        for (int i = 0; i < 12; i++) {
            long step = script.span("step" + i % 4, request, i * 5L * MS, 4 * MS);
            script.span("jdbc.query", step, i * 5L * MS, 2 * MS, "sql", "select * from users where id = " + i);
        }

        assertThat(examine()).singleElement().satisfies(finding -> {
            assertThat(finding.message()).startsWith("Called 12 times in one request");
            assertThat(finding.costNanos()).isEqualTo(22 * MS);
        });
    }

    @Test
    void eachRepeatedStatementIsAFindingAndTheCostliestComesFirst() throws Exception {
        long request = script.span("request", 0, 0, 100 * MS);
        for (int i = 0; i < 12; i++) {
            script.span("jdbc.query", request, i * 5L * MS, MS, "sql", "select * from users where id = " + i);
            script.span("jdbc.query", request, i * 5L * MS + MS, 3 * MS, "sql", "select * from orders where id = " + i);
        }

        assertThat(examine()).extracting(Finding::costNanos).containsExactly(33 * MS, 11 * MS);
    }

    @Test
    void aQuickMethodThatRepeatsIsTakenForACacheHitUnlessItWasTracedOnPurpose() throws Exception {
        long request = script.span("request", 0, 0, 100 * MS);
        for (int i = 0; i < 50; i++) {
            script.span("Prices.get", request, i * MS, 2_000);
        }
        assertThat(examine()).extracting(Finding::subject).containsExactly("Prices.get");

        script.name("Prices.get.stop").put("description", "A call of this method");
        assertThat(examine()).isEmpty();
    }

    private List<Finding> examine() throws Exception {
        return new Doctor(script.until(2_000 * MS).live()).examine();
    }
}
