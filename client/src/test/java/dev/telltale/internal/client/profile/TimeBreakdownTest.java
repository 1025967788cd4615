package dev.telltale.internal.client.profile;

import static dev.telltale.internal.client.recording.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeBreakdownTest {
    private static final Workload ORDERS = new Workload(Workload.Kind.ROUTE, "GET /orders/{id}");

    private final Script script = new Script("shop");

    @Test
    void callsAreMeasuredAndSamplesDivideTheRest() throws Exception {
        requests();
        TimeBreakdown breakdown = breakdown(
                entry("round", Activity.RUNNING, 450 * MS, false),
                entry("pause", Activity.SLEEP, 150 * MS, false),
                entry("lines", Activity.NETWORK, 900 * MS, true));

        assertThat(breakdown.count()).isEqualTo(10);
        assertThat(breakdown.parts())
                .extracting(part -> Math.round(100 * breakdown.share(part)) + "% " + breakdown.describe(part))
                .containsExactly(
                        "45% running in or under Cart.round",
                        "40% 4 x select * from lines where id = ?", "15% sleeping in Cart.pause");
    }

    @Test
    void aFewSamplesAreNotStretchedOverTimeSpentOnOtherThreads() throws Exception {
        requests();
        TimeBreakdown breakdown = breakdown(entry("round", Activity.RUNNING, 30 * MS, false));

        assertThat(breakdown.parts())
                .extracting(TimeBreakdown.Part::nanos)
                .containsExactly(570 * MS, 400 * MS, 30 * MS);
        assertThat(breakdown.parts().get(0)).isInstanceOf(TimeBreakdown.Unexplained.class);
    }

    @Test
    void aSampleInAQueryIsNotCountedBesideTheQuerysSpan() throws Exception {
        requests();
        ProfileEntry own = entry("lines", Activity.RUNNING, 600 * MS, false);
        CodeLocation driver =
                new CodeLocation("org.lib.LibStatement", "executeQuery", "", 0, CodeLocation.Origin.LIBRARY);
        ProfileEntry strayed = new ProfileEntry(
                ORDERS,
                own.spans(),
                false,
                own.sample().reducedTo(own.sample().stack().push(driver)),
                0,
                0);

        assertThat(breakdown(strayed).parts()).noneMatch(TimeBreakdown.Sampled.class::isInstance);
    }

    @Test
    void callsSideBySideShareTheTimeThatTheyCover() throws Exception {
        long request = script.span("http.server.request", 0, 0, 100 * MS, "method", "GET", "route", "/orders/{id}");
        script.span("jdbc.query", request, 0, 80 * MS, "sql", "select a from t");
        script.span("jdbc.query", request, 0, 80 * MS, "sql", "select b from t");

        assertThat(breakdown().parts())
                .extracting(TimeBreakdown.Part::nanos)
                .containsExactly(40 * MS, 40 * MS, 20 * MS);
    }

    @ParameterizedTest
    @CsvSource({
        "http-nio-8080-exec-12, http-nio-8080-exec-*",
        "pool-2-thread-7, pool-2-thread-*",
        "main, main",
        "Thread-5 (server 127.0.0.1), Thread-* (server 127.0.0.1)",
        "worker 3 (busy), worker * (busy)"
    })
    void threadsOfOnePoolAreOneWorkload(String thread, String workload) {
        assertThat(Workload.ofThread(thread).name()).isEqualTo(workload);
    }

    private void requests() {
        for (int i = 0; i < 10; i++) {
            long start = i * 200L * MS;
            long request =
                    script.span("http.server.request", 0, start, 100 * MS, "method", "GET", "path", "/orders/" + i);
            for (int query = 0; query < 4; query++) {
                script.span(
                        "jdbc.query",
                        request,
                        start + query * 10L * MS,
                        10 * MS,
                        "sql",
                        "select * from lines where id = " + query);
            }
        }
    }

    private TimeBreakdown breakdown(ProfileEntry... entries) throws Exception {
        Model model = script.until(5_000 * MS).live();
        return TimeBreakdown.all(
                        new Profile(List.of(entries), model.profile().workloads(), List.of(), Usage.NONE, List.of()))
                .get(0);
    }

    private static ProfileEntry entry(String method, Activity activity, long nanos, boolean inCall) {
        CallStack stack = CallStack.EMPTY.push(
                new CodeLocation("com.acme.Cart", method, "Cart.java", 7, CodeLocation.Origin.APPLICATION));
        return new ProfileEntry(
                ORDERS,
                List.of("http.server.request"),
                inCall,
                new StackSample(1, "main", 1, activity, stack, 10, nanos, 0, 0, null),
                0,
                0);
    }
}
