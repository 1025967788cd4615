package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.telltale.HandlerInfo;
import dev.telltale.Telltale;
import dev.telltale.internal.handler.HandlerRegistry;
import dev.telltale.internal.metrics.report.PrometheusServer;
import dev.telltale.internal.metrics.report.ReporterEntry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PrometheusTest extends Fixture {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @Test
    void customBucketsAreInclusiveCumulativeAndShownWhenEmpty() {
        Metric.distribution("p.query", "n")
                .named("p.query")
                .unit(Unit.NANOSECONDS, Unit.SECONDS)
                .buckets(0.01, 0.1, 0.3, 1)
                .description("Time\\of\na query")
                .register();
        emit("p.query", 100_000_000);
        emit("p.query", 2_000_000_000);

        assertThat(Prometheus.scrape()).isEqualTo("""
                # HELP p_query_seconds Time\\\\of\\na query
                # TYPE p_query_seconds histogram
                p_query_seconds_bucket{le="0.01"} 0
                p_query_seconds_bucket{le="0.1"} 1
                p_query_seconds_bucket{le="0.3"} 1
                p_query_seconds_bucket{le="1"} 1
                p_query_seconds_bucket{le="+Inf"} 2
                p_query_seconds_sum 2.1
                p_query_seconds_count 2
                """);
    }

    @Test
    void allSeriesOfALogarithmicDistributionShareTheirBounds() {
        Metric.distribution("p.a", "n").tags("t").register();
        emit("p.a", 8, Map.of("t", "low"));
        emit("p.a", 13, Map.of("t", "high"));

        assertThat(Prometheus.scrape()).contains("""
                p_a_n_bucket{t="low",le="7"} 0
                p_a_n_bucket{t="low",le="8"} 1
                p_a_n_bucket{t="low",le="10"} 1
                p_a_n_bucket{t="low",le="12"} 1
                p_a_n_bucket{t="low",le="14"} 1
                """, """
                p_a_n_bucket{t="high",le="7"} 0
                p_a_n_bucket{t="high",le="8"} 0
                p_a_n_bucket{t="high",le="10"} 0
                p_a_n_bucket{t="high",le="12"} 0
                p_a_n_bucket{t="high",le="14"} 1
                """);
    }

    @Test
    void aLastValueThatHasNoneIsNotShownAsZero() {
        Metric.lastValue("p.a", "n").register();

        assertThat(Prometheus.scrape().lines()).allMatch(line -> line.startsWith("#"));
    }

    @Test
    void servesOnLoopbackIsListedAndFreesItsPort() throws Exception {
        Metric.counter("p.a").register();
        Prometheus endpoint = closing(Prometheus.serve(0));

        HttpResponse<String> page = get(endpoint.uri());
        assertThat(endpoint.uri()).hasHost("127.0.0.1");
        assertThat(page.body()).endsWith("p_a_total 0\n");
        assertThat(page.headers().firstValue("Content-Type")).contains("text/plain; version=0.0.4; charset=utf-8");
        assertThat(get(endpoint.uri().resolve("/")).statusCode()).isEqualTo(404);
        assertThat(Telltale.handlers("telltale.report"))
                .extracting(HandlerInfo::calls)
                .containsExactly(1L);

        HandlerRegistry.suspend("prometheus");
        assertThat(get(endpoint.uri()).statusCode()).isEqualTo(503);
        HandlerRegistry.resume("prometheus");
        assertThat(get(endpoint.uri()).statusCode()).isEqualTo(200);

        endpoint.close();
        assertThat(Telltale.handlers("telltale.report")).isEmpty();
        closing(Prometheus.serve(endpoint.uri().getPort()));
    }

    @Test
    void aTakenPortIsAClearError() throws IOException {
        int port = closing(new ServerSocket(0, 1, LOOPBACK)).getLocalPort();

        assertThatIllegalStateException()
                .isThrownBy(() -> Prometheus.serve(port))
                .withMessageContainingAll(":" + port, "Choose another port");
        assertThat(Telltale.handlers("")).isEmpty();
    }

    @Test
    void clientsThatStallAreCutOffAndOthersAreServed() throws Exception {
        ReporterEntry listing = ReporterEntry.start(
                "prometheus",
                entry -> new PrometheusServer(new InetSocketAddress(LOOPBACK, 0), Duration.ofMillis(300), entry));
        closing(listing::close);
        URI uri = URI.create(listing.address());
        Socket stalled = null;
        for (int i = 0; i < 4; i++) {
            stalled = closing(new Socket(LOOPBACK, uri.getPort()));
            stalled.getOutputStream().write('G');
        }

        assertThat(stalled.getInputStream().read()).isEqualTo(-1);
        await().ignoreExceptions().until(() -> get(uri).statusCode() == 200);
    }

    static HttpResponse<String> get(URI uri) throws IOException, InterruptedException {
        return CLIENT.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
    }
}
