package dev.telltale.opentelemetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BridgedSpanTableTest {
    private final BridgedSpanTable<String> table = new BridgedSpanTable<>(100);

    @Test
    void spansThatNeverEndAreForgottenOldestFirst() {
        LongStream.range(0, 10_000).forEach(id -> table.put(id, "open"));

        assertThat(LongStream.range(0, 9_900).mapToObj(table::get)).containsOnlyNulls();
        assertThat(LongStream.range(9_950, 10_000).mapToObj(table::get)).containsOnly("open");
    }

    @Test
    void spansThatEndNeverPushOutALongOne() {
        table.put(-1, "long");
        for (long id = 0; id < 10_000; id++) {
            table.put(id, "short");
            table.remove(id);
        }

        assertThat(table.remove(-1)).isEqualTo("long");
    }
}
