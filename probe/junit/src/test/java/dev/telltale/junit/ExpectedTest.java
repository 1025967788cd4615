package dev.telltale.junit;

import static dev.telltale.junit.Expected.event;
import static dev.telltale.junit.Expected.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import dev.telltale.EventType;
import dev.telltale.Span;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

@CaptureEvents
class ExpectedTest {
    private static final EventType HIT = Telltale.event("shop.cache.hit");
    private static final SpanType CHECKOUT = Telltale.span("shop.checkout");
    private static final SpanType QUERY = Telltale.span("shop.db.query");
    private static final Executor NEW_THREAD = task -> new Thread(task).start();

    @Test
    void eventsMatchByPatternFieldsFilterAndPredicate(CapturedEvents events) {
        HIT.measure("bytes", 12).with("key", "tea").emit();
        HIT.measure("bytes", 99).with("key", "jam").emit();

        events.assertSeen(2, event("shop.*.hit"));
        events.assertSeen(1, event("shop.**").with("key", "tea").measuring("bytes", 12));
        events.assertSeen(1, event("**").matching("is jam", event -> "jam".equals(event.metadata("key"))));
        assertThat(events.assertSeen(event("**").where("bytes > 50")).metadata("key"))
                .isEqualTo("jam");
        events.assertNotSeen(event("shop.cache"));
        events.assertNotSeen(event("**").with("key", "tea").measuring("bytes", 99));
    }

    @Test
    void numbersCompareByValueWithoutLosingDigits(CapturedEvents events) {
        HIT.with("id", Long.MAX_VALUE)
                .with("price", new BigDecimal("2.50"))
                .measure("ratio", Double.NaN)
                .emit();

        events.assertSeen(event("**").with("price", 2.5).measuring("ratio", Float.NaN));
        events.assertNotSeen(event("**").with("id", Long.MAX_VALUE - 1));
        events.assertNotSeen(event("**").with("price", "2.50"));
    }

    @Test
    void nullIsNotTheSameAsAbsentAndArraysCompareByContent(CapturedEvents events) {
        HIT.with("user", (Object) null).with("ids", new int[] {1, 2}).emit();

        events.assertSeen(event("**").with("user", null).with("ids", new int[] {1, 2}));
        events.assertNotSeen(event("**").with("other", null));
    }

    @Test
    void aSpanMatchesOnceItHasEndedAndByItsOutcome(CapturedEvents events) {
        Span open = QUERY.with("table", "orders").start();
        events.assertNotSeen(span("shop.db.query"));
        events.assertSeen(event("shop.db.query.start"));
        open.fail(new FileNotFoundException());

        events.assertSeen(span("shop.db.query").with("table", "orders").failedWith(IOException.class));
        events.assertNotSeen(span("shop.db.query").failedWith(RuntimeException.class));
        events.assertNotSeen(span("shop.db.query").succeeded());
    }

    @Test
    void treesMatchDirectChildrenAcrossThreads(CapturedEvents events) {
        CHECKOUT.run(checkout -> {
            CompletableFuture.runAsync(() -> QUERY.run(query -> HIT.emit()), Telltale.propagating(NEW_THREAD))
                    .join();
            QUERY.with("table", "stock").record(Duration.ofMillis(1));
        });
        Expected first = span("shop.db.query").containing(event("shop.cache.hit"));
        Expected second = span("shop.db.query").with("table", "stock").containingExactly();

        events.assertSeen(span("shop.checkout").containingExactly(first, second));
        events.assertSeen(span("shop.checkout").containing(second, first));
        events.assertNotSeen(span("shop.checkout").containingExactly(second, first));
        events.assertNotSeen(span("shop.checkout").containingExactly(first));
        events.assertNotSeen(span("shop.checkout").containing(event("shop.cache.hit")));
    }

    @Test
    void eachExpectedChildNeedsOneOfItsOwnAndALooseOneGivesWay(CapturedEvents events) {
        CHECKOUT.run(checkout -> {
            HIT.with("key", "tea").emit();
            HIT.with("key", "jam").emit();
        });
        Expected any = event("shop.cache.hit");

        events.assertSeen(span("shop.checkout").containing(any, any.with("key", "tea")));
        events.assertNotSeen(span("shop.checkout").containing(any, any, any));
    }

    @Test
    void handEmittedPairsAreSpansAndALoneEndingIsAnEvent(CapturedEvents events) {
        EventType start = Telltale.event("job.start");
        EventType failed = Telltale.event("job.exception");
        EventType stop = Telltale.event("job.stop");
        CHECKOUT.run(checkout -> {
            start.emit();
            HIT.emit();
            failed.emit();
            stop.emit();
        });

        events.assertSeen(span("shop.checkout")
                .succeeded()
                .containingExactly(
                        span("job").failedWith(Throwable.class).containing(event("shop.cache.hit")),
                        event("job.stop")));
    }

    @Test
    void aSpanBelongsToTheTestThatStartedItWhoeverEndsIt(CapturedEvents events) {
        Span pending = QUERY.traceparent("00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01")
                .startAsync();
        CompletableFuture.runAsync(pending::close, NEW_THREAD).join();

        events.assertSeen(span("shop.db.query"));
    }

    @Test
    void clearForgetsEventsButAnOpenSpanStillEnds(CapturedEvents events) {
        CHECKOUT.run(checkout -> {
            HIT.with("key", "old").emit();
            events.clear();
            HIT.with("key", "new").emit();
        });

        events.assertSeen(span("shop.checkout").containingExactly(event("**").with("key", "new")));
    }

    @Test
    void awaitReturnsWhenEnoughHaveCome(CapturedEvents events) {
        Thread test = Thread.currentThread();
        Telltale.propagating(NEW_THREAD).execute(() -> {
            for (int i = 0; i < 3; i++) {
                await().forever().until(() -> test.getState() == Thread.State.TIMED_WAITING);
                HIT.emit();
            }
        });

        assertThat(events.await(3, event("shop.cache.hit"), Duration.ofSeconds(Long.MAX_VALUE)))
                .hasSize(3);
        assertThat(events.await(event("shop.cache.hit")))
                .isSameAs(events.find(event("**")).get(0));
    }

    @Test
    void mistakesAreRefusedWhereTheyAreWritten(CapturedEvents events) {
        assertThatIllegalArgumentException().isThrownBy(() -> event("shop.ca*")).withMessageContaining("whole segment");
        assertThatIllegalArgumentException().isThrownBy(() -> event("shop").where("rows >"));
        assertThatIllegalArgumentException().isThrownBy(() -> events.await(0, event("shop"), Duration.ZERO));
        assertThatIllegalStateException()
                .isThrownBy(() -> event("shop").succeeded())
                .withMessageContaining("span(...)");
    }
}
