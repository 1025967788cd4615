package dev.telltale.junit;

import static dev.telltale.junit.Expected.event;
import static dev.telltale.junit.Expected.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.telltale.EventType;
import dev.telltale.Span;
import dev.telltale.Telltale;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.span.SpanHandle;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Runs the classes below in an engine of their own, to see the extension from outside. */
class ExtensionTest {
    private static final EventType PING = Telltale.event("kit.ping");
    private static final int TESTS = 50;

    @Test
    void fiftyParallelTestsOnOneNameEachSeeOnlyTheirOwn() {
        assertPasses(Fifty.class, TESTS);
    }

    @Test
    void setUpTestAndTearDownShareOneCaptureAndOneSpan() {
        assertPasses(Lifecycle.class, 1);
    }

    @Test
    void methodsThatJUnitMovesToOtherThreadsAreStillOwned() {
        assertPasses(OtherThreads.class, 1 + 2 + 8);
    }

    @Test
    void theNearestAnnotationDecidesAboutUnownedEvents() {
        assertPasses(Unowned.class, 2);
    }

    @Test
    void theAgentsLogRecordsAndTestSpansAreNotCaptured() {
        assertPasses(UnderTheAgent.class, 1);
    }

    @Test
    void aFailedTestLeavesNoHandlerAndNoOpenSpanBehind() {
        EngineExecutionResults results = run(Careless.class);

        assertThat(failures(results)).singleElement().asString().contains("on purpose");
        assertThat(results.testEvents().succeeded().count()).isEqualTo(1);
        assertThat(Telltale.handlers("")).isEmpty();
        assertThat(PING.enabled()).isFalse();
    }

    @Test
    void aConstructorIsToldWhereToTakeTheEvents() {
        assertThat(failures(run(InConstructor.class)))
                .singleElement()
                .asString()
                .contains("Take it in the test method or in a @BeforeEach method");
    }

    private static void assertPasses(Class<?> tests, int count) {
        EngineExecutionResults results = run(tests);
        assertThat(failures(results)).isEmpty();
        assertThat(results.testEvents().succeeded().count()).isEqualTo(count);
        assertThat(Telltale.handlers("")).isEmpty();
    }

    private static Stream<Throwable> failures(EngineExecutionResults results) {
        return results.allEvents().failed().stream()
                .flatMap(failed -> failed.getRequiredPayload(TestExecutionResult.class).getThrowable().stream());
    }

    private static EngineExecutionResults run(Class<?> tests) {
        return EngineTestKit.engine("junit-jupiter")
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "true")
                .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                .configurationParameter("junit.jupiter.execution.parallel.config.fixed.parallelism", "64")
                .selectors(selectClass(tests))
                .execute();
    }

    @CaptureEvents
    static class Fifty {
        /** No test passes this until all have reached it, so they do overlap. */
        static final CyclicBarrier TOGETHER = new CyclicBarrier(TESTS);

        static ExecutorService sharedPool;

        @BeforeAll
        static void startPool() {
            sharedPool = Telltale.propagating(Executors.newFixedThreadPool(3));
        }

        @AfterAll
        static void stopPool() {
            sharedPool.shutdown();
        }

        @RepeatedTest(TESTS)
        @Execution(ExecutionMode.CONCURRENT)
        void oddOnesEmitAndEvenOnesSeeNothing(RepetitionInfo repetition, CapturedEvents events) throws Exception {
            int me = repetition.getCurrentRepetition();
            Runnable work = me % 2 == 1 ? () -> PING.with("test", me).emit() : () -> {};
            TOGETHER.await(90, TimeUnit.SECONDS);
            for (int i = 0; i < 20; i++) {
                work.run();
                sharedPool.submit(work).get();
                sharedPool.submit(() -> sharedPool.submit(work)).get().get();
            }
            TOGETHER.await(90, TimeUnit.SECONDS);

            if (me % 2 == 1) {
                events.assertSeen(60, event("kit.ping").with("test", me));
                assertThat(events.all()).hasSize(60);
            } else {
                events.assertNotSeen(event("kit.ping"));
            }
        }
    }

    @CaptureEvents
    static class Lifecycle {
        Span around;

        @BeforeEach
        void open() {
            around = Telltale.span("kit.around").start();
        }

        @Test
        void emit() {
            PING.emit();
        }

        @AfterEach
        void close(CapturedEvents events) {
            around.close();
            events.assertSeen(span("kit.around").containingExactly(event("kit.ping")));
        }
    }

    @CaptureEvents
    @Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    static class OtherThreads {
        @BeforeEach
        @Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        void before() {
            PING.with("from", "before").emit();
        }

        @AfterEach
        @Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        void after(CapturedEvents events) {
            events.assertSeen(1, event("kit.ping").with("from", "before"));
            emitAndSee(-1, events);
        }

        @Test
        void plain(CapturedEvents events) {
            emitAndSee(1, events);
        }

        @ParameterizedTest
        @ValueSource(ints = {7, 7})
        void parameterized(int value, CapturedEvents events) {
            emitAndSee(value, events);
        }

        @TestFactory
        @Execution(ExecutionMode.CONCURRENT)
        Stream<DynamicTest> dynamic(CapturedEvents events) {
            emitAndSee(100, events);
            return IntStream.range(0, 8).mapToObj(i -> DynamicTest.dynamicTest("n" + i, () -> emitAndSee(i, events)));
        }

        private static void emitAndSee(int value, CapturedEvents events) {
            PING.with("value", value).emit();
            events.assertSeen(1, event("kit.ping").with("value", value));
        }
    }

    @CaptureEvents
    static class UnderTheAgent {
        @Test
        void seesOnlyItsOwn(CapturedEvents events) {
            Registry.declare("log.record", "telltale-agent").emit();
            SpanHandle.declare("test.run", "telltale-agent").run(span -> {});
            Telltale.event("log.rotated").emit();

            assertThat(events.all()).extracting(event -> event.name()).containsExactly("log.rotated");
        }
    }

    @CaptureEvents(unowned = true)
    static class Unowned {
        @Nested
        class Inner {
            @Test
            void inherits(CapturedEvents events) {
                emitOnAThreadOfItsOwn();
                events.assertSeen(1, event("kit.ping"));
            }

            @Test
            @CaptureEvents
            void overrides(CapturedEvents events) {
                emitOnAThreadOfItsOwn();
                events.assertNotSeen(event("kit.ping"));
            }
        }

        private static void emitOnAThreadOfItsOwn() {
            CompletableFuture.runAsync(PING::emit, task -> new Thread(task).start())
                    .join();
        }
    }

    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class Careless {
        @Test
        @CaptureEvents
        void first() {
            Telltale.span("kit.leaked").start();
            throw new IllegalStateException("on purpose");
        }

        @Test
        void second() {
            assertThat(Telltale.currentSpan().traceparent()).isEmpty();
        }
    }

    @CaptureEvents
    static class InConstructor {
        final CapturedEvents events;

        InConstructor(CapturedEvents events) {
            this.events = events;
        }

        @Test
        void neverRuns() {
            events.assertNotSeen(event("**"));
        }
    }
}
