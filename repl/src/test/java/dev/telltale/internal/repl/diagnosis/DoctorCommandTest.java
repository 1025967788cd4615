package dev.telltale.internal.repl.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.Run;
import dev.telltale.internal.repl.ShopRecordingFixture;
import dev.telltale.internal.repl.Tape;
import dev.telltale.internal.repl.command.LineSplitter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DoctorCommandTest extends ShopRecordingFixture {
    @Test
    void theCommandAfterSeeShowsTheRouteOfTheFinding() throws Exception {
        Tape tape = new Tape("shop");
        for (int i = 0; i < 20; i++) {
            tape.span("http.server.request", 0, i * 500L, 1, Map.of("method", "GET", "route", "/health"));
            long request = tape.span(
                    "http.server.request", 0, i * 500L + 10, 40, Map.of("method", "GET", "route", "/orders/{id}"));
            for (int line = 0; line < 12; line++) {
                tape.span("jdbc.query", request, i * 500L + 11 + line * 3L, 3, Map.of("sql", "select " + line));
            }
            tape.tick(i * 500L + 500);
        }
        use(tape);

        Message finding = run("doctor", "--json").objects().get(0);
        assertThat(finding.text("route")).isEqualTo("GET /orders/{id}");
        assertThat(finding.number("cost")).isBetween(600_000_000L, 720_000_000L);
        String report = run("doctor").out();
        assertThat(report).containsSubsequence("Where the time goes", "at the median, 20 requests", "90%  12 x select");

        String see = report.substring(report.indexOf("See: ") + 5, report.indexOf("\n\n"))
                .replaceAll("\\s+", " ");
        Run shown = Run.of(directory, LineSplitter.arguments(see).toArray(String[]::new));
        assertThat(shown.out()).as(see).contains("/orders/{id}", "×12").doesNotContain("/health");
    }

    @Test
    void tooLittleToJudgeIsNeverNoFindings() throws Exception {
        Tape tape = new Tape("shop");
        tape.span("page", 0, 0, 5, Map.of());
        tape.tick(1_000);
        use(tape);

        assertThat(run("doctor").out()).contains("too little to judge").doesNotContain("No findings");
        assertThat(run("doctor", "--json").out()).isEmpty();
        assertThat(run("doctor", "--json").err()).contains("too little to judge");
    }

    @Test
    void mutedFindingsAreLeftOutAndCounted() throws Exception {
        assertThat(rules(run("doctor", "--json"))).contains("repeated-child", "failed-handler");

        assertThat(rules(run("doctor", "--json", "--mute", "repeated-child")))
                .contains("failed-handler")
                .doesNotContain("repeated-child");
        assertThat(run("doctor", "--mute", "repeated-child").out()).contains("1 more finding is muted.");
        assertThat(run("doctor", "--mute", "repeated-child:Other.java").out()).doesNotContain("muted");
    }

    @Test
    void aMistypedRuleIsWrongUsage() {
        Run run = run("doctor", "--mute", "slep:Poller.java");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("Did you mean \"sleep\"?");
    }

    private static List<String> rules(Run run) throws Exception {
        return run.objects().stream().map(finding -> finding.text("rule")).toList();
    }
}
