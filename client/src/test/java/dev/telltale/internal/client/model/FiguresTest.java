package dev.telltale.internal.client.model;

import static dev.telltale.internal.client.model.ScriptedStream.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.stats.LatencyBuckets;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FiguresTest {
    private final Model model = new Model();
    private final ScriptedStream stream = new ScriptedStream(model, "app");

    @Test
    void aRowHasExactCountsAndClosePercentiles() {
        for (int ms = 1; ms <= 99; ms++) {
            stream.span("query", ms, 0, 0, ms);
        }
        stream.fail("query", 100, 0, 0, 100)
                .drop("query.start", 7)
                .drop("query.stop", 5)
                .drop("query.exception", 2)
                .tick(1_000);

        StatsRow row = model.rows().get(0);
        assertThat(model.rows()).hasSize(1);
        assertThat(List.of(row.count(), row.errors(), row.dropped(), row.timed()))
                .containsExactly(107L, 3L, 7L, 100L);
        assertThat(row.p50Nanos()).isCloseTo(50 * MS, withinPercentage(1));
        assertThat(row.p99Nanos()).isCloseTo(99 * MS, withinPercentage(1));
        assertThat(model.detail("query", true).orElseThrow().histogram().stream()
                        .mapToLong(RowHistory.Bucket::count)
                        .sum())
                .isEqualTo(100);
        assertThat(model.totals().received()).isEqualTo(200);
        assertThat(model.totals().dropped()).isEqualTo(14);
        assertThat(model.prefixes())
                .containsExactly(new PrefixInfo("query", List.of("query.start", "query.stop", "query.exception")));
    }

    @Test
    void ratesFollowTheSecondsAndFallToZero() {
        stream.drop("hit", 10).tick(1_000).drop("hit", 30).tick(2_000).event("hit", 0, 2_100);
        assertThat(model.rows().get(0).spark()).containsExactly(10, 30);
        assertThat(model.rows().get(0).rate()).isEqualTo(20);
        assertThat(model.rows().get(0).p50Nanos()).isEqualTo(-1);

        stream.tick(500_000);
        assertThat(model.rows().get(0).rate()).isZero();
        assertThat(model.detail("hit", false).orElseThrow().seconds())
                .hasSize(120)
                .allMatch(second -> second.count() == 0);
        assertThat(model.rows().get(0).count()).isEqualTo(41);
    }

    @Test
    void tapsGetEventsInOrderOfTimeWithTheStartsFieldsOnTheEnding() {
        List<EventRecord> seen = new ArrayList<>();
        model.addListener(new StreamListener() {
            @Override
            public boolean wants(String name) {
                return name.startsWith("a.");
            }

            @Override
            public void event(EventRecord event) {
                seen.add(event);
            }
        });

        stream.stop("a", 1, 0, 10, 30)
                .event("other", 0, 12)
                .tick(5)
                .start("a", 1, 0, 10, 0)
                .tick(40);

        assertThat(seen).extracting(EventRecord::name).containsExactly("a.start", "a.stop");
        assertThat(seen.get(1).metadata()).containsEntry("at", "start");
        assertThat(seen.get(1).measurements())
                .containsEntry("duration", 20 * MS)
                .containsEntry("rows", 2L);
    }

    @Test
    void recentEventsHoldABurstWholeAndSampleAFlood() {
        Model sampled = new Model();
        ScriptedStream flood = new ScriptedStream(sampled, "flood");
        for (int i = 0; i < 2_500; i++) {
            flood.event("hit", 0, 1);
        }
        flood.tick(10);
        assertThat(sampled.recentEvents()).hasSize(2_500);

        for (int ms = 10; ms < 1_010; ms += 10) {
            for (int i = 0; i < 200; i++) {
                flood.event("hit", 0, ms);
            }
            flood.tick(ms + 10);
        }
        assertThat(sampled.recentEvents()).hasSize(2_500 + 5_000);
    }

    @Test
    void aWindowCountsOnlyWhatPassesItsFilter() {
        WindowStats window = new WindowStats(name -> true, Filter.parse("duration > 10ms"));
        stream.span("query", 1, 0, 0, 50).tick(60);
        model.addListener(window);

        stream.span("query", 2, 0, 60, 65)
                .span("query", 3, 0, 60, 90)
                .drop("query.stop", 4)
                .tick(100);

        assertThat(window.rows()).singleElement().matches(row -> row.count() == 1 && row.maxNanos() == 30 * MS);
        assertThat(window.unjudged()).isEqualTo(4);
    }

    @Test
    void everyDurationLiesInItsBucket() {
        new Random(1)
                .longs(5_000, 0, Long.MAX_VALUE)
                .map(value -> value >>> (11 + value % 52))
                .forEach(nanos -> {
                    int bucket = LatencyBuckets.of(nanos);
                    assertThat(nanos)
                            .isBetween(LatencyBuckets.fromNanos(bucket), LatencyBuckets.fromNanos(bucket + 1) - 1);
                });
    }
}
