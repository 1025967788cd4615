package dev.telltale.internal.client.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class ProgramFaultsTest extends Stage {
    private static final String SMALL_HEAP = "-Xmx256m";

    @Test
    void aHundredThousandVirtualThreadsFitInASmallHeap() throws Exception {
        Child puppet = puppet(Jdk.newest().orElseGet(() -> Assumptions.abort("JDK 25 is not installed")), SMALL_HEAP);
        watch(puppet, model);

        perform(puppet, "virtual", 100_000);

        awaitCount(model, "puppet.work.start", 100_000);
        awaitCount(model, "puppet.work.stop", 100_000);
    }

    @Test
    void shortLivedAndInterruptedThreadsLoseNothing() throws Exception {
        Child puppet = puppet(SMALL_HEAP);
        watch(puppet, model);

        perform(puppet, "platform", 10_000);
        perform(puppet, "interrupt-probe", 0);
        perform(puppet, "interrupted", 1_000);

        awaitCount(model, "puppet.work.stop", 11_000);
        assertThat(model.totals().dropped()).isZero();
    }

    @Test
    void aMillionNamesAreCountedUnderABoundedRegistry() throws Exception {
        Child puppet = puppet(SMALL_HEAP);
        watch(puppet, model);

        perform(puppet, "names", 1_000_000);

        patiently().until(model::totals, totals -> totals.received() + totals.dropped() == 1_000_000);
        assertThat(model.names()).hasSizeLessThan(50_010);
        assertThat(count(model, "telltale.overflow")).isGreaterThan(950_000);
    }

    @Test
    void aMillionSpansThatAreNeverClosedFitInASmallHeap() throws Exception {
        Child puppet = puppet("-Xmx48m");
        watch(puppet, model);

        perform(puppet, "leak", 1_000_000);

        awaitCount(model, "puppet.work.start", 1_000_000);
    }

    @Test
    void spansClosedTwiceAndOutOfOrderEndOnceInTheirOwnTrees() throws Exception {
        Child puppet = puppet(SMALL_HEAP);
        watch(puppet, model);

        perform(puppet, "bad-closes", 5_000);

        awaitCount(model, "misuse.outer.stop", 5_000);
        awaitCount(model, "misuse.inner.stop", 5_000);
        assertThat(count(model, "misuse.outer.exception")).isZero();
        patiently().until(() -> model.merged().count() == 5_000);
        assertThat(model.traces()).allMatch(trace -> trace.size() == 2 && !trace.running());
    }

    @Test
    void handlersThatEmitRecurseBlockAndChurnLoseNoEvent() throws Exception {
        Child puppet = puppet(SMALL_HEAP);
        watch(puppet, model);

        perform(puppet, "unruly-handlers", 5_000);

        awaitCount(model, "misuse.event", 5_000);
        awaitCount(model, "misuse.echo", 5_000);
        awaitCount(model, "misuse.block", 1);
        awaitCount(model, "telltale.handler.failure", 1);
    }

    @Test
    void valuesThatAnotherThreadKeepsChangingLoseNoEvent() throws Exception {
        Child puppet = puppet(SMALL_HEAP);
        watch(puppet, model);

        perform(puppet, "changing-values", 20_000);

        awaitCount(model, "misuse.event", 20_000);
        assertThat(model.recentEvents())
                .isNotEmpty()
                .noneMatch(event -> event.metadata().containsKey("damaged"));
    }

    @Test
    void cyclicAndHugeValuesArriveCutDownAndMarked() throws Exception {
        Child puppet = puppet(SMALL_HEAP);
        watch(puppet, model);

        perform(puppet, "values", 0);

        EventRecord event = patiently()
                .until(() -> model.name("puppet.values").map(NameInfo::latest), latest -> latest.isPresent())
                .orElseThrow();
        assertThat(event.metadata())
                .containsEntry("cycle", List.of("<ArrayList, cycle>"))
                .containsEntry("truncated", true)
                .containsEntry("last", 1L)
                .containsValue("long key");
    }
}
