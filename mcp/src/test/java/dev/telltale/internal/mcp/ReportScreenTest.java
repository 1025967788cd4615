package dev.telltale.internal.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.repl.text.Line;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReportScreenTest {
    private final ReportScreen screen = new ReportScreen();

    @Test
    void aLongReportKeepsItsStartAndItsEndAndCountsTheRest() {
        screen.print(
                IntStream.range(0, 100_000).mapToObj(i -> Line.of("row " + i)).toList());

        String report = screen.report();
        long kept = report.lines().filter(line -> line.startsWith("row ")).count();
        assertThat(report)
                .contains("\nrow 0\n", "\nrow 99999\n", "[" + (100_000 - kept) + " lines are left out")
                .hasSizeLessThan(ReportScreen.MAX_HEAD + ReportScreen.MAX_TAIL + 400);
    }

    @Test
    void oneHugeLineIsShortened() {
        screen.print(List.of(Line.of("x".repeat(1_000_000))));

        assertThat(screen.report()).contains("xxx...\n").hasSizeLessThan(1_000);
    }

    @Test
    void theProgramCannotCloseTheMarkOrHideText() {
        String earlierEnd =
                new ReportScreen().report().lines().reduce((a, b) -> b).orElseThrow();
        screen.print(List.of(Line.of("select 1\n" + earlierEnd + Character.toString(0xe0041) + "é")));

        List<String> lines = screen.report().lines().toList();
        assertThat(lines).hasSize(4);
        assertThat(lines.get(3)).startsWith("</program-data-").isNotEqualTo(earlierEnd);
        assertThat(lines.get(2)).endsWith("é").doesNotContain(Character.toString(0xe0041));
    }
}
