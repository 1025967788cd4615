package com.example.subject;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** Tests of each style, and a launcher for them. */
public final class Suites {
    private static final Semaphore GATE = new Semaphore(0);

    /** Returns how many tests passed. */
    public static long run(String name) {
        SummaryGeneratingListener summary = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectClass(Suites.class.getName() + "$" + name))
                                .configurationParameter("junit.jupiter.execution.parallel.enabled", "" + name.equals("Parallel"))
                                .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                                .configurationParameter("junit.jupiter.execution.parallel.config.fixed.parallelism", "4")
                                .build(),
                        summary);
        return summary.getSummary().getTestsSucceededCount();
    }

    /** Returns while a test is running. Its thread then lives on. */
    public static void block() throws InterruptedException {
        Thread thread = new Thread(() -> {
            run("Blocked");
            GATE.acquireUninterruptibly();
        });
        thread.setDaemon(true);
        thread.start();
        while (!GATE.hasQueuedThreads()) {
            Thread.sleep(5);
        }
    }

    public static void release() {
        GATE.release();
    }

    /** Tests trace this method, to see which span its caller is in. */
    static void step(String name) {}

    static class Orders {
        Orders() {
            step("instance");
        }

        @BeforeAll
        static void start() {
            step("before all");
        }

        @BeforeEach
        void prepare() {
            step("before each");
        }

        @AfterAll
        static void stop() {
            step("after all");
        }

        @Test
        void passes() {
            step("test");
        }

        @Test
        void fails() {
            assertEquals(1, 2);
        }

        @Test
        void aborts() {
            Assumptions.assumeTrue(false);
        }

        @Test
        @Disabled
        void disabled() {}

        @ParameterizedTest(name = "size {0}")
        @ValueSource(ints = {1, 2})
        void sizes(int size) {}

        @TestFactory
        Stream<DynamicTest> made() {
            step("factory");
            return Stream.of(dynamicTest("one", () -> step("dynamic")));
        }
    }

    static class Broken {
        @BeforeAll
        static void start() {
            throw new IllegalStateException("no database");
        }

        @Test
        void neverRuns() {}
    }

    @Execution(ExecutionMode.CONCURRENT)
    static class Parallel {
        private static final CyclicBarrier TOGETHER = new CyclicBarrier(3);

        @ParameterizedTest(name = "{0}")
        @ValueSource(ints = {1, 2, 3})
        void meets(int number) throws Exception {
            TOGETHER.await();
            step("" + number);
        }
    }

    public static class Vintage {
        @org.junit.BeforeClass
        public static void start() {
            step("before class");
        }

        @org.junit.AfterClass
        public static void stop() {
            step("after class");
        }

        @org.junit.Test
        public void passes() {
            step("test");
        }
    }

    @SpringJUnitConfig
    static class Wired {
        @Configuration(proxyBeanMethods = false)
        static class Beans {
            @Bean
            String name() {
                step("bean");
                return "name";
            }
        }

        @Test
        void first() {}

        @Test
        void second() {}
    }

    static class Blocked {
        @Test
        void waits() {
            GATE.acquireUninterruptibly();
        }
    }
}
