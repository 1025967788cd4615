package dev.telltale.internal.client.request;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.reply.AgentStatus;
import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.reply.SeriesInfo.Figure;
import dev.telltale.internal.protocol.Message;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProgramRequestTest {
    @Test
    void theAgentIsLoadedOnlyForWhatItAdds() {
        assertThat(List.of(
                        attach("json"),
                        AgentProtocol.classes("", 1),
                        MetricProtocol.define("counter", "a.b", Map.of(), false)))
                .allMatch(ProgramRequest::loadsAgent);
        assertThat(List.of(
                        attach("print"),
                        attach("misspelt"),
                        AgentProtocol.status(),
                        AgentProtocol.stop(),
                        AgentProtocol.untrace(List.of()),
                        MetricProtocol.list(),
                        MetricProtocol.remove("a.b")))
                .noneMatch(ProgramRequest::loadsAgent);
    }

    @Test
    void theKindsOfHandlerIncludeThoseThatTheAgentWouldAdd() throws Exception {
        Message reply = Message.parse("{'kinds': [{'name': 'log'}, {'name': 'json'}]}".replace('\'', '"'));
        assertThat(HandlerProtocol.kinds().reader().apply(reply))
                .extracting(kind -> kind.name() + " " + kind.loaded())
                .containsExactly("async false", "json true", "log true", "webhook false");
    }

    @Test
    void aWholeFigureStaysExactAndAMissingOneStaysMissing() throws Exception {
        Message reply = Message.parse(
                "{'metrics': [{'series': [{'value': 9007199254740993, 'p99': null}]}]}".replace('\'', '"'));
        MetricInfo metric = MetricProtocol.list().reader().apply(reply).get(0);
        assertThat(metric.series().get(0).figures()).isEqualTo(Map.of(Figure.VALUE, 9_007_199_254_740_993L));
        assertThat(metric.bounds()).isNull();
    }

    @Test
    void aProgramThatHasReportedNothingHasEmptyState() {
        assertThat(AgentProtocol.STATE.empty()).isEqualTo(AgentStatus.NONE);
        assertThat(HandlerProtocol.STATE.empty()).isEmpty();
    }

    private static ProgramRequest<?> attach(String kind) {
        return HandlerProtocol.attach("id", List.of("**"), kind, "", Map.of(), false);
    }
}
