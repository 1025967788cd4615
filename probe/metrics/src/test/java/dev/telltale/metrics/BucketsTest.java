package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.telltale.EventType;
import dev.telltale.Telltale;
import dev.telltale.internal.metrics.store.MetricRegistry;
import dev.telltale.internal.metrics.store.MetricSnapshot;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BucketsTest extends Fixture {
    private static final EventType EVENT = Telltale.event("b.value");

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.01, 0.1, 0.5})
    void everyQuantileIsWithinTheStatedError(double error) {
        Metric.summary("b.value", "n").relativeError(error).register();
        double[] values = record(new Random(7).doubles(2_000, -27, 43).map(Math::exp));

        Reading reading = only("b.value.n");
        for (int rank = 1; rank <= values.length; rank++) {
            double exact = values[rank - 1];
            assertThat(reading.quantile((double) rank / values.length))
                    .isCloseTo(exact, within(Math.abs(exact) * error));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 64, 10_000})
    void eachBucketHoldsExactlyTheValuesUpToItsInclusiveBound(int limit) {
        Metric.distribution("b.value", "n").register();
        double[] values = record(DoubleStream.concat(
                new Random(11).doubles(500, -9, 20).map(Math::exp),
                DoubleStream.of(0, 1, 1.25, 1.5, 2, 1024, Math.nextUp(1024.0))));
        EVENT.measure("n", 1e300).emit();

        MetricSnapshot snapshot = MetricRegistry.snapshots().findFirst().orElseThrow();
        double[] bounds = snapshot.bounds(limit);
        long[] counts = snapshot.rows().get(0).totals().countsBy(bounds);
        assertThat(bounds).hasSizeBetween(4, limit).isSorted();
        long upTo = 0;
        for (int i = 0; i < bounds.length; i++) {
            double bound = bounds[i];
            upTo += counts[i];
            assertThat(upTo)
                    .as("up to %s", bound)
                    .isEqualTo(Arrays.stream(values).filter(v -> v <= bound).count());
        }
        assertThat(counts[bounds.length]).isEqualTo(1);
    }

    @Test
    void extremeValuesAreCountedAndKeepTheirLeastAndGreatest() {
        Metric.distribution("b.value", "n").register();
        record(DoubleStream.of(Double.MIN_VALUE, Double.MAX_VALUE, 0));

        assertThat(only("b.value.n").count()).isEqualTo(6);
        assertThat(only("b.value.n").quantile(0)).isEqualTo(-Double.MAX_VALUE);
        assertThat(only("b.value.n").quantile(1)).isEqualTo(Double.MAX_VALUE);
        assertThat(Prometheus.scrape()).contains("_bucket{le=\"+Inf\"} 6\n");
    }

    @Test
    void threadsLoseNothingAndAReaderAlwaysSeesFiguresThatAgree() {
        Metric.distribution("b.value", "n").tags("t").register();
        List<CompletableFuture<Void>> writers = Stream.generate(() -> CompletableFuture.runAsync(
                        () -> {
                            for (int i = 0; i < 100_000; i++) {
                                EVENT.measure("n", 3).with("t", "same").emit();
                            }
                        },
                        task -> new Thread(task).start()))
                .limit(6)
                .toList();
        while (!writers.stream().allMatch(CompletableFuture::isDone)) {
            series("b.value.n").forEach(reading -> assertThat(reading.sum()).isEqualTo(3.0 * reading.count()));
        }

        assertThat(only("b.value.n").count()).isEqualTo(600_000);
    }

    /** Records each value and its negative, and returns them all in order. */
    private static double[] record(DoubleStream magnitudes) {
        double[] values = magnitudes
                .flatMap(value -> DoubleStream.of(value, -value))
                .sorted()
                .toArray();
        Arrays.stream(values).forEach(value -> EVENT.measure("n", value).emit());
        return values;
    }
}
