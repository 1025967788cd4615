package dev.telltale.internal.client.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.analysis.CallTable;
import dev.telltale.internal.client.analysis.CallTable.Line;
import org.junit.jupiter.api.Test;

class CallTableTest {
    private static final long MS = 1_000_000;

    @Test
    void countsRecursionOnceAndSplitsANameByItsCallers() {
        Model model = new Model();
        new ScriptedStream(model, "shop")
                .span("root", 1, 0, 0, 100)
                .span("walk", 2, 1, 0, 60)
                .span("walk", 3, 2, 10, 40)
                .span("read", 4, 3, 20, 25)
                .span("read", 5, 1, 70, 80)
                .tick(5_000);
        CallTable profile = new CallTable(model.merged());

        assertThat(profile.lines())
                .containsExactly(line("root", 1, 30, 100), line("walk", 2, 55, 60), line("read", 2, 15, 15));
        assertThat(profile.callers("read")).containsExactly(line("root", 1, 10, 10), line("walk", 1, 5, 5));
        assertThat(profile.callees("walk")).containsExactly(line("walk", 1, 25, 30), line("read", 1, 5, 5));
    }

    private static Line line(String name, int calls, int selfMillis, int totalMillis) {
        return new Line(name, calls, 0, selfMillis * MS, totalMillis * MS);
    }
}
