package dev.telltale.internal.client.span;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SpanTableTest {
    @Test
    void itAgreesWithAHashMapThroughGrowthRemovalAndShrinking() {
        SpanTable table = new SpanTable();
        Map<Long, SpanNode> expected = new HashMap<>();
        Random random = new Random(1);
        for (int step = 0; step < 200_000; step++) {
            long id = 1L + random.nextInt(5_000);
            assertThat(table.get(id)).isSameAs(expected.get(id));
            if (expected.containsKey(id)) {
                table.remove(expected.remove(id));
                table.shrink();
            } else if (step % 100_000 < 50_000) {
                expected.put(id, new SpanNode(id));
                table.add(expected.get(id));
            }
        }
        assertThat(table.size()).isEqualTo(expected.size());
    }

    @Test
    void twoSpansWithOneIdAreBothHeldAndLeaveOneAtATime() {
        SpanTable table = new SpanTable();
        SpanNode first = new SpanNode(7);
        SpanNode second = new SpanNode(7);
        table.add(first);
        table.add(second);
        assertThat(table.select(node -> true)).containsExactlyInAnyOrder(first, second);

        table.remove(first);
        table.remove(first);
        assertThat(table.get(7)).isSameAs(second);
        table.remove(second);
        assertThat(table.get(7)).isNull();
        assertThat(table.size()).isZero();
    }
}
