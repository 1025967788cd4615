package dev.telltale.internal.weaver.annotation;

import static dev.telltale.internal.weaver.annotation.Woven.capture;
import static dev.telltale.internal.weaver.annotation.Woven.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.telltale.Event;
import dev.telltale.Span;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.Traced;
import dev.telltale.Traced.Keep;
import dev.telltale.internal.traced.ThrottleTimer;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Woven.class)
class HeldBackTest {
    private static final SpanType ROOT = Telltale.span("h.root");
    private static final SpanType LEAF = Telltale.span("h.leaf");
    private static final String STAND_IN = "telltale.held_back.h.maybe.stop";

    private record Wanted() implements Predicate<Boolean> {
        @Override
        public boolean test(Boolean result) {
            return result;
        }
    }

    @Traced(value = "h.maybe", when = Wanted.class, arguments = "wanted")
    static boolean maybe(boolean wanted, Runnable body) {
        body.run();
        return wanted;
    }

    @Traced(value = "h.later", when = Wanted.class)
    static CompletableFuture<Boolean> later(CompletableFuture<Boolean> result) {
        return result;
    }

    @Traced(value = "h.last", throttle = "h.last", throttleMillis = 86_400_000, keep = Keep.LAST)
    static void last(int number) {
        leaf();
    }

    @Test
    void aStandInKeepsThePlaceOfADroppedCallThatHasChildren() {
        List<Event> events = endings();

        ROOT.run(root -> maybe(false, HeldBackTest::leaf));

        assertChain(events, "h.leaf.stop", STAND_IN, "h.root.stop");
        assertThat(events.get(1).metadata()).isEmpty();
    }

    @Test
    void aKeptCallIsTheParentItselfWithTheFieldsThatItsBodyAdded() {
        List<Event> events = endings();

        ROOT.run(root -> maybe(true, () -> {
            Telltale.currentSpan().measure("rows", 3);
            leaf();
        }));

        assertChain(events, "h.leaf.stop", "h.maybe.stop", "h.root.stop");
        assertThat(events.get(1).metadata()).containsExactly(entry("wanted", true));
        assertThat(events.get(1).measurement("rows")).isEqualTo(3L);
    }

    @Test
    void droppedCallsWithNothingInsideLeaveNoTrace() {
        List<Event> events = endings();

        maybe(false, () -> maybe(false, () -> Telltale.currentSpan().measure("rows", 3)));

        assertThat(events).isEmpty();
    }

    @Test
    void everyDroppedCallAboveAKeptOneHasAStandIn() {
        List<Event> events = endings();

        maybe(false, () -> maybe(false, () -> maybe(true, () -> {})));

        assertChain(events, "h.maybe.stop", STAND_IN, STAND_IN);
    }

    @Test
    void aChildOnAnotherThreadCounts() {
        List<Event> events = endings();

        maybe(false, () -> {
            Span parent = Telltale.currentSpan();
            CompletableFuture.runAsync(() -> LEAF.parent(parent).run(leaf -> {}))
                    .join();
        });

        assertChain(events, "h.leaf.stop", STAND_IN);
    }

    @Test
    void aCallThatOutlivesADroppedOneStillHasAParent() {
        List<Event> events = endings();
        CompletableFuture<Boolean> result = new CompletableFuture<>();

        maybe(false, () -> later(result));
        result.complete(true);

        assertThat(names(events)).containsExactly(STAND_IN, "h.later.stop");
        assertThat(events.get(1).parentId()).isEqualTo(events.get(0).spanId());
    }

    @Test
    void aCallThatFailsItsOwnSpanIsEmittedWithItsStartFirst() {
        List<Event> events = capture("h.maybe.**");

        maybe(false, () -> Telltale.currentSpan().fail(new IOException()));

        assertThat(names(events)).containsExactly("h.maybe.start", "h.maybe.exception");
    }

    @Test
    void callsThatAThrottlePutsOffHaveStandInsAtOnceAndTheKeptOneComesUnderItsOwnId() {
        List<Event> events = endings();

        ROOT.run(root -> last(1));
        ROOT.run(root -> last(2));
        ThrottleTimer.endAll();

        assertThat(events).hasSize(7);
        assertChain(events.subList(0, 3), "h.leaf.stop", "telltale.held_back.h.last.stop", "h.root.stop");
        assertChain(events.subList(3, 6), "h.leaf.stop", "telltale.held_back.h.last.stop", "h.root.stop");
        assertThat(events).extracting(Event::spanId).doesNotHaveDuplicates();
        assertThat(events.get(6))
                .returns(2, late -> late.metadata("number"))
                .returns(events.get(5).spanId(), Event::parentId)
                .returns(events.get(5).traceId(), Event::traceId);
    }

    private static void leaf() {
        LEAF.run(span -> {});
    }

    private static List<Event> endings() {
        return capture("h.*.stop", "telltale.held_back.h.*.stop");
    }

    /** Each is the child of the next, in one trace, and the last is the root. */
    private static void assertChain(List<Event> events, String... names) {
        assertThat(names(events)).containsExactly(names);
        for (int i = 0; i < events.size(); i++) {
            assertThat(events.get(i).parentId())
                    .isEqualTo(i + 1 < events.size() ? events.get(i + 1).spanId() : 0);
            assertThat(events.get(i).traceId()).isEqualTo(events.get(0).traceId());
        }
    }
}
