package dev.telltale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.telltale.HandlerInfo.State;
import dev.telltale.internal.testing.Manual;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class HandlersTest {
    private static final EventType ONE = Telltale.event("handlers.one");
    private static final EventType TWO = Telltale.event("handlers.two");

    @RegisterExtension
    final Captured failures = new Captured("telltale.handler.failure");

    private final List<String> calls = new ArrayList<>();

    @Test
    void handlersRunInAttachOrderOnceEachAndCoverLaterNames() {
        Telltale.attach("b", List.of("handlers.**", "*.later"), event -> calls.add("b"));
        Telltale.attach("a", "handlers.later", event -> calls.add("a"));

        Telltale.event("handlers.later").emit();

        assertThat(calls).containsExactly("b", "a");
    }

    @Test
    void aSpansPrefixGivesItsEndingsOnceWhetherTheSpanIsDeclaredBeforeOrAfter() {
        SpanType early = Telltale.span("prefix.early");
        Telltale.attach(
                "a", List.of("prefix.early", "prefix.late", "prefix.late.stop"), event -> calls.add(event.name()));
        Telltale.attach("b", "prefix.*", event -> calls.add("a star is still one segment"));

        early.run(span -> {});
        early.start().fail(new IllegalStateException());
        Telltale.span("prefix.late").run(span -> {});

        assertThat(calls).containsExactly("prefix.early.stop", "prefix.early.exception", "prefix.late.stop");
    }

    @Test
    void aNameThatIsBothAnEventAndASpansPrefixMeansTheEvent() {
        SpanType span = Telltale.span("both.job");
        Telltale.attach("a", "both.job", event -> calls.add(event.name()));
        EventType event = Telltale.event("both.job");

        span.run(running -> event.emit());

        assertThat(calls).containsExactly("both.job");
        assertThat(span.enabled()).isFalse();
    }

    @Test
    void aHandlerForAnEventThatIsNotYetKnownSurvivesASpanOfTheSameName() {
        Telltale.attach(
                "a", "lazy.job", event -> calls.add(event.measurement("rows").toString()));

        Telltale.span("lazy.job").run(span -> {});
        Telltale.event("lazy.job").measure("rows", 3).emit();

        assertThat(calls).containsExactly("3");
    }

    @Test
    void theManualsHandlerOfErrorsGetsTheFailuresOfSpansOfAnyDepth() throws Exception {
        Matcher pattern = Pattern.compile("attach\\(\"errors\", List.of\\(\"([^\"]+)")
                .matcher(String.join("", Manual.javaBlocks("docs/library.md")));
        assertThat(pattern.find()).isTrue();
        Telltale.attach("a", pattern.group(1), event -> calls.add(event.name()));

        Telltale.span("manual").start().fail(new IllegalStateException());
        Telltale.span("manual.db.query").start().fail(new IllegalStateException());

        assertThat(calls).containsExactly("manual.exception", "manual.db.query.exception");
    }

    @Test
    void aDuplicateIdIsAnErrorAndDetachingSwitchesTheEventOff() {
        Telltale.attach("a", "handlers.one", event -> {});

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Telltale.attach("a", "x", event -> {}))
                .withMessageContaining("already attached");
        assertThat(ONE.enabled()).isTrue();
        assertThat(Telltale.detach("a")).isTrue();
        assertThat(Telltale.detach("a")).isFalse();
        assertThat(ONE.enabled()).isFalse();
    }

    @Test
    void failingHandlerIsDetachedAndOthersStillRun() {
        Error boom = new AssertionError("boom");
        Telltale.attach("bad", "handlers.*", event -> {
            calls.add("bad");
            throw boom;
        });
        Telltale.attach("good", "handlers.*", event -> calls.add("good"));

        ONE.emit();
        TWO.emit();

        assertThat(calls).containsExactly("bad", "good", "good");
        assertThat(failures.events)
                .singleElement()
                .satisfies(failure -> assertThat(failure.metadata())
                        .containsEntry("handler", "bad")
                        .containsEntry("event", "handlers.one")
                        .containsEntry("reason", "boom"));
        HandlerInfo bad = Telltale.handlers("handlers").get(0);
        assertThat(bad.state()).isEqualTo(State.FAILED);
        assertThat(bad.failure()).containsSame(boom);
        assertThat(bad.calls()).isEqualTo(1);
    }

    @Test
    void theIdOfAFailedHandlerCanBeUsedAgain() {
        Telltale.attach("h", "handlers.one", event -> {
            throw new IllegalStateException();
        });
        ONE.emit();
        Telltale.attach("h", "handlers.one", event -> calls.add("new"));
        ONE.emit();

        assertThat(calls).containsExactly("new");
    }

    @Test
    void aHandlerThatLoopsFailsAndBystandersDoNot() {
        Telltale.attach("bystander", "handlers.one", event -> {});
        Telltale.attach("loop", "handlers.one", event -> {
            ONE.emit();
            ONE.emit();
        });

        ONE.emit();

        assertThat(Telltale.handlers("handlers"))
                .extracting(HandlerInfo::state)
                .containsExactly(State.ATTACHED, State.FAILED);
        assertThat(failures.events)
                .singleElement()
                .satisfies(failure -> assertThat(failure.error()).hasMessageContaining("16 calls deep"));
    }

    @Test
    void aHandlerMayEmitAttachAndDetachDuringDispatch() {
        Telltale.attach("first", "handlers.one", event -> {
            Telltale.detach("first");
            Telltale.detach("second");
            Telltale.attach("third", "handlers.*", inner -> calls.add("third " + inner.name()));
            TWO.emit();
        });
        Telltale.attach("second", "handlers.one", event -> calls.add("second"));

        ONE.emit();

        assertThat(calls).containsExactly("third handlers.two");
    }

    @Test
    void aBlockedHandlerHoldsUpOnlyItsOwnThread() throws Exception {
        CountDownLatch entered = new CountDownLatch(1);
        CountDownLatch release = new CountDownLatch(1);
        Telltale.attach("blocks", "handlers.one", event -> {
            entered.countDown();
            release.await();
        });
        CompletableFuture<Void> blocked = CompletableFuture.runAsync(ONE::emit);
        entered.await();

        Telltale.attach("other", "handlers.two", event -> calls.add("other"));
        TWO.emit();
        Telltale.detach("blocks");

        assertThat(calls).containsExactly("other");
        release.countDown();
        blocked.get();
    }

    @Test
    void anInterruptThatAHandlerSwallowsIsGivenBack() {
        Telltale.attach("waits", "handlers.one", event -> new CountDownLatch(1).await());
        Thread.currentThread().interrupt();

        ONE.emit();

        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aSteadyHandlerMissesNothingWhileOthersComeAndGo() {
        AtomicInteger count = new AtomicInteger();
        Telltale.attach("steady", "handlers.racing.*", event -> count.incrementAndGet());
        CompletableFuture<Void> churn =
                CompletableFuture.runAsync(() -> IntStream.range(0, 200).forEach(i -> {
                    Telltale.attach("churn", "handlers.**", event -> {});
                    Telltale.detach("churn");
                }));

        IntStream.range(0, 20_000)
                .parallel()
                .forEach(i -> Telltale.event("handlers.racing.n" + i % 100).emit());
        churn.join();

        assertThat(count).hasValue(20_000);
    }

    @Test
    void callsAreCountedExactlyOnMoreThreadsThanHaveACellOfTheirOwn() throws InterruptedException {
        Telltale.attach("counted", "handlers.one", event -> {});
        List<Thread> threads = IntStream.range(0, 40)
                .mapToObj(i -> new Thread(() -> IntStream.range(0, 10_000).forEach(n -> ONE.emit())))
                .toList();

        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }

        assertThat(Telltale.handlers("handlers").get(0).calls()).isEqualTo(400_000);
    }

    @Test
    void handlersAreListedByPrefix() {
        Telltale.attach("db", "shop.db.*", event -> {});
        Telltale.attach("mail", "mail.**", event -> {});

        assertThat(Telltale.handlers("shop")).extracting(HandlerInfo::id).containsExactly("db");
    }
}
