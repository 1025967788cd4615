package dev.telltale.junit;

import static dev.telltale.junit.Expected.event;
import static dev.telltale.junit.Expected.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.telltale.EventType;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

@CaptureEvents
class FailureTest {
    private static final EventType HIT = Telltale.event("shop.cache.hit");
    private static final SpanType CHECKOUT = Telltale.span("shop.checkout");
    private static final SpanType QUERY = Telltale.span("shop.db.query");

    @Test
    void aFailureSaysWhyCandidatesMissedAndPrintsTheTree(CapturedEvents events) {
        CHECKOUT.start();
        HIT.measure("bytes", 12).with("key", "tea").emit();
        QUERY.with("table", "stock").start().fail(new IOException("gone"));

        String message = failure(() -> events.assertSeen(span("shop.db.query").with("table", "orders")));

        assertThat(message.replaceAll("[0-9.]+ ms", "1 ms")).isEqualTo("""
                Expected span shop.db.query with table="orders", but saw none.
                Not shop.db.query: table is "stock"
                This test has seen:
                  shop.checkout (open)
                    shop.cache.hit bytes=12 key="tea"
                    shop.db.query (failed after 1 ms) table="stock" kind="java.io.IOException" reason="gone\"""");
    }

    @Test
    void aMissingChildIsNamedWithItsNearestMiss(CapturedEvents events) {
        CHECKOUT.run(checkout -> HIT.with("day", DayOfWeek.MONDAY).emit());

        assertThat(failure(() -> events.assertSeen(
                        span("shop.checkout").containing(event("**").with("day", "MONDAY")))))
                .contains("no child is event ** with day=\"MONDAY\"", "not equal: it is a java.time.DayOfWeek");
    }

    @Test
    void aSpanTakenForAnEventIsPointedOut(CapturedEvents events) {
        CHECKOUT.run(checkout -> HIT.emit());

        assertThat(failure(() -> events.assertSeen(event("shop.checkout")))).contains("is a span. Use span(...).");
        assertThat(failure(() -> events.assertSeen(span("shop.cache.hit")))).contains("is an event. Use event(...).");
    }

    @Test
    void absenceFailsWhenASpanIsTakenForAnEventOrTheReverse(CapturedEvents events) {
        CHECKOUT.run(checkout -> QUERY.run(query -> HIT.emit()));

        assertThat(failure(() -> events.assertNotSeen(event("shop.checkout"))))
                .startsWith("Expected no event shop.checkout, but shop.checkout is a span. Use span(...).");
        assertThat(failure(() -> events.assertSeen(0, event("**.query")))).contains("shop.db.query is a span");
        assertThat(failure(() -> events.assertNotSeen(span("shop.cache.hit")))).contains("shop.cache.hit is an event");
        assertThat(failure(() -> events.assertNotSeen(span("shop.checkout.stop"))))
                .contains("stop is an event");
        assertThat(failure(() -> events.assertNotSeen(span("shop.checkout").containing(event("shop.db.query")))))
                .contains("shop.db.query is a span");
        events.assertNotSeen(span("shop.cache.*"));
        events.assertNotSeen(event("shop.checkout.exception"));
    }

    @Test
    void aFailureNamesAnnotationsThatWereNeverWoven(CapturedEvents events, @TempDir Path classes) throws Exception {
        Path source =
                Files.writeString(classes.resolve("Till.java"), "class Till { @dev.telltale.Traced void pay() {} }");
        String classPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()))
                .isZero();
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()}, before)) {
            thread.setContextClassLoader(loader);

            assertThat(failure(() -> events.assertSeen(span("till.pay"))))
                    .contains("never woven", "@Traced on Till#pay");
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    @Test
    void wrongCountsAreStated(CapturedEvents events) {
        HIT.emit();
        HIT.emit();

        assertThat(failure(() -> events.assertNotSeen(event("shop.**"))))
                .startsWith("Expected no event shop.**, but saw 2.");
        assertThat(failure(() -> events.assertSeen(1, event("shop.**"))))
                .startsWith("Expected exactly 1 of event shop.**, but saw 2.");
        assertThat(failure(() -> events.await(3, event("shop.**"), Duration.ofMillis(20))))
                .startsWith("Expected at least 3 of event shop.** within 20 ms, but saw 2.");
    }

    @Test
    void anEventOnAnUnownedThreadIsPointedOut(CapturedEvents events) {
        CompletableFuture.runAsync(HIT::emit, task -> new Thread(task, "worker").start())
                .join();

        assertThat(failure(() -> events.assertSeen(event("shop.cache.hit"))))
                .contains("shop.cache.hit came on the thread \"worker\"", "Telltale.propagating", "has seen no events");
    }

    @Test
    void anInterruptEndsTheWaitAndStaysSet(CapturedEvents events) {
        Thread.currentThread().interrupt();

        assertThat(failure(() -> events.await(1, event("never"), Duration.ofDays(1))))
                .contains("interrupted");
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void secretsAndControlCharactersStayOutOfTheLog(CapturedEvents events) {
        HIT.with("password", "hunter2").with("no\033te", "a\033[2J\nb\u009b").emit();

        assertThat(failure(() -> events.assertSeen(event("**").with("password", "hunter3"))))
                .contains("<masked>")
                .doesNotContain("hunter", "\033", "\u009b", "\nb");
    }

    @Test
    void aVeryDeepTreeIsCutShort(CapturedEvents events) {
        for (int i = 0; i < 5_000; i++) {
            QUERY.start();
        }

        assertThat(events.toString()).hasLineCount(102).endsWith("and 4900 more");
    }

    @Test
    void pastTheLimitNoAssertionPassesUntilTheEventsAreCleared(CapturedEvents events) {
        for (int i = 0; i < Capture.MAX_EVENTS; i++) {
            HIT.emit();
        }
        assertThat(events.all()).hasSize(Capture.MAX_EVENTS);
        Telltale.event("late").emit();

        assertThat(failure(() -> events.assertNotSeen(event("late")))).contains("more than 100000 events", "clear()");
        events.clear();
        events.assertNotSeen(event("late"));
    }

    @Test
    void absenceIsNotVouchedForOnceTheCaptureWasDetached(CapturedEvents events) {
        Telltale.handlers("").forEach(handler -> Telltale.detach(handler.id()));
        HIT.emit();

        assertThat(failure(() -> events.assertNotSeen(event("shop.cache.hit")))).contains("was detached");
    }

    private static String failure(Executable assertion) {
        return assertThrows(AssertionError.class, assertion).getMessage();
    }
}
