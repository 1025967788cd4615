package dev.telltale.internal.client.findings;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.recording.Script;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenSpansTest {
    private final Script script = new Script("shop");

    @Test
    void anEventStreamAndTheCodeThatWritesItAreNotLeftOpen() throws Exception {
        script.span("http.server.request", 0, 0, MS);
        script.open("Prices.follow", stream("http.server.request", 0), SECOND);

        assertThat(openAfterAMinute()).isEmpty();
    }

    @Test
    void aMethodThatReadsAnEventStreamIsNotLeftOpen() throws Exception {
        stream("http.client.request", script.open("Prices.subscribe", 0, SECOND));

        assertThat(openAfterAMinute()).isEmpty();
    }

    @Test
    void aQueryThatHangsInsideAStreamIsReported() throws Exception {
        script.open("jdbc.query", stream("http.server.request", 0), SECOND);

        assertThat(openAfterAMinute()).containsExactly("jdbc.query");
    }

    @Test
    void aRequestThatHangsBesideAStreamIsReported() throws Exception {
        stream("http.server.request", 0);
        script.open("http.server.request", 0, SECOND);

        assertThat(openAfterAMinute()).containsExactly("http.server.request");
    }

    private long stream(String name, long parent) {
        long span = script.open(name, parent, SECOND);
        script.event("http.stream", span, 2 * SECOND);
        return span;
    }

    private List<String> openAfterAMinute() throws Exception {
        return new Doctor(script.until(60 * SECOND).live())
                .examine().stream()
                        .filter(finding -> finding.rule() == FindingRule.OPEN_SPAN)
                        .map(Finding::subject)
                        .toList();
    }
}
