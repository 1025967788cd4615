package dev.telltale.internal.client.findings;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.stack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.sample.Activity;
import java.util.List;
import org.junit.jupiter.api.Test;

class SlowTestsTest {
    private final Script script = new Script("tests");
    private long now;

    @Test
    void quickTestsAreHealthyThoughTheFirstLoadsClasses() throws Exception {
        run(
                "test.run",
                "CartTest.first",
                400,
                Activity.RUNNING,
                "com.acme.CartTest.first:9",
                "java.lang.ClassLoader.loadClass:1");
        run("test.run", "CartTest.second", 20, Activity.RUNNING, "com.acme.CartTest.second:19");

        Diagnosis diagnosis = diagnose();

        assertThat(diagnosis.findings()).isEmpty();
        assertThat(diagnosis.evidence()).isEqualTo(Diagnosis.Evidence.ENOUGH);
    }

    @Test
    void aTestAndASetUpThatRanOnceAreNamedWithTheirLines() throws Exception {
        run("test.setup", "CartTest (set-up)", 600, Activity.WAITING, "com.acme.CartTest.start:7");
        run("test.run", "CartTest.waits", 400, Activity.SLEEP, "com.acme.CartTest.waits:12");
        for (int i = 0; i < 100; i++) {
            run("test.run", "CartTest.quick" + i, 30, Activity.RUNNING, "com.acme.CartTest.quick" + i + ":1");
        }

        List<Finding> findings = diagnose().findings();

        assertThat(findings).extracting(Finding::subject).containsExactly("CartTest (set-up)", "CartTest.waits");
        assertThat(findings.get(1).message())
                .isEqualTo(
                        "It takes 400ms, 10% of the tests' time: 100% sleeping in CartTest.waits(CartTest.java:12).");
    }

    @Test
    void aLineThatSlowsManyTestsALittleIsOneFinding() throws Exception {
        for (int i = 0; i < 40; i++) {
            run(
                    "test.run",
                    "CartTest.t" + i,
                    50,
                    Activity.SLEEP,
                    "com.acme.CartTest.t" + i + ":1",
                    "com.acme.Fixture.reset:30");
        }

        assertThat(diagnose().findings()).singleElement().satisfies(finding -> {
            assertThat(finding.message())
                    .startsWith("2.00s, 100% of the tests' time, is spent sleeping in Fixture.reset(Fixture.java:30).")
                    .endsWith(" and 37 more.");
            assertThat(finding.costNanos()).isEqualTo(2_000 * MS);
        });
    }

    @Test
    void theStartsOfSpringContextsAreOneFinding() throws Exception {
        for (String type : List.of("CartTest", "OrderTest")) {
            long setUp = script.span("test.setup", 0, now, 800 * MS, "route", type + " (new instance)");
            long context = script.span("test.context", setUp, now, 800 * MS);
            script.sample(context, now, 800 * MS, Activity.RUNNING, stack("java.lang.ClassLoader.loadClass:1"));
            now += 800 * MS;
            run("test.run", type + ".loads", 10, Activity.RUNNING, "com.acme." + type + ".loads:1");
        }

        assertThat(diagnose().findings()).singleElement().satisfies(finding -> {
            assertThat(finding.message())
                    .startsWith("Starting 2 Spring contexts takes 1.60s, 99% of the tests' time, in ");
            assertThat(finding.advice()).contains("share one context");
        });
    }

    private void run(String name, String route, long millis, Activity activity, String... frames) {
        script.sample(
                script.span(name, 0, now, millis * MS, "route", route), now, millis * MS, activity, stack(frames));
        now += millis * MS;
    }

    private Diagnosis diagnose() throws Exception {
        script.sampledUntil(now + 1_000 * MS);
        return new Doctor(script.live()).diagnose(Filter.ALL);
    }
}
