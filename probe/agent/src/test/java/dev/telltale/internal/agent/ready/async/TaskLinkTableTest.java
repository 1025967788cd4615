package dev.telltale.internal.agent.ready.async;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.context.SpanLink;
import java.lang.ref.Reference;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TaskLinkTableTest {
    /** As a root, it never ends. */
    private static final SpanLink OPEN = SpanLink.to(1, 1, 1, false, true);

    private final TaskLinkTable table = new TaskLinkTable();

    @Test
    void aLinkIsUsedOnceAndOnlyInItsPool() {
        Object task = new Object();
        table.add(task, new TaskLink(task, 1, OPEN, OPEN, 0, 1));
        assertThat(table.take(task, 2)).isNull();
        assertThat(table.take(task, 1)).isNotNull();
        assertThat(table.take(task, 1)).isNull();
    }

    @Test
    void tasksThatNeverRunCannotFillMemory() {
        List<Object> tasks =
                Stream.generate(Object::new).limit(2L * TaskLinkTable.CAPACITY).toList();
        tasks.forEach(task -> table.add(task, new TaskLink(task, 1, OPEN, OPEN, 0, 1)));
        try {
            assertThat(table.sweep()).isBetween(TaskLinkTable.CAPACITY / 2, TaskLinkTable.CAPACITY);
        } finally {
            Reference.reachabilityFence(tasks);
        }
    }

    @Test
    void theLinkOfACollectedTaskGoesAtTheNextSweep() {
        Object task = new Object();
        TaskLink link = new TaskLink(task, 1, OPEN, OPEN, 0, 1);
        table.add(task, link);
        link.clear();
        assertThat(table.sweep()).isZero();
    }

    @Test
    void aLinkThatHasOutlivedItsRootExpires() {
        Object task = new Object();
        table.add(task, new TaskLink(task, 1, OPEN, null, 0, 1));
        for (int i = 0; i < TaskLinkTable.MAX_LATE_SWEEPS; i++) {
            assertThat(table.sweep()).isOne();
            assertThat(table.mayHave(task, 1)).isTrue();
        }
        assertThat(table.sweep()).isZero();
        assertThat(table.mayHaveAny()).isFalse();
    }
}
