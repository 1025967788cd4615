package dev.telltale.internal.repl.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.repl.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What needs no program. The dist module runs the commands against one. */
class MetricTextTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1500000  | ns  | 1.50ms
            -0.25    | s   | -250ms
            127.3456 | MiB | 127.3 MiB
            1234567  | ''  | 1,234,567
            0.5      | ''  | 0.5
            0        | B   | 0 B
            1e300    | ms  | 1.000e+300 ms
            """)
    void figuresReadInTheirUnit(double value, String unit, String text) {
        assertThat(MetricTable.format(value, unit)).isEqualTo(text);
    }

    @Test
    void tabOffersPrefixesEventsMeasurementsAndTags() {
        List<NameInfo> events = List.of(new NameInfo(
                "db.query.stop",
                true,
                "",
                "",
                List.of(new NameInfo.Field("rows", "", "")),
                List.of(new NameInfo.Field("table", "", "")),
                0,
                0,
                null,
                Set.of()));

        assertThat(MetricCompletions.sources(events, "db.q")).containsExactly("db.query", "db.query.");
        assertThat(MetricCompletions.sources(events, "db.query.stop."))
                .containsExactly("db.query.stop.duration", "db.query.stop.rows");
        assertThat(MetricCompletions.tags(events, "event,t")).containsExactly("event,table");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            metric tally a.b             | is not a type of metric
            metric sum a.b --for soon    | is not a time
            metric sum a.b --where x>    | x>
            metric remove a.b --tags x   | takes no settings
            reporter graphite --keep     | is not a reporter
            reporter poller              | Add --keep
            """)
    void wrongUsageIsRefusedBeforeAnyProgramIsAsked(String line, String message, @TempDir Path sockets) {
        Run run = Run.of(sockets, line.split(" "));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
