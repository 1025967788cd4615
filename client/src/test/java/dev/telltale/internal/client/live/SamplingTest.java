package dev.telltale.internal.client.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.request.LibraryProtocol;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A real program that listens through the library. */
class SamplingTest {
    private static final int WAITERS = 300;

    @TempDir
    Path directory;

    /** Many threads wait in a span, and one of them very deep in its stack. It answers each line with its own threads. */
    public static final class Waiters {
        private static final SpanType WAIT = Telltale.span("test.wait");

        public static void main(String[] arguments) throws Exception {
            Telltale.listen();
            System.out.println("ready");
            System.in.read();
            CountDownLatch never = new CountDownLatch(1);
            for (int i = 0; i < WAITERS; i++) {
                int depth = i == 0 ? 2_000 : 0;
                new Thread(() -> WAIT.run(span -> descend(depth, never)), "waiter-" + i).start();
            }
            while (System.in.read() >= 0) {
                System.out.println("threads "
                        + Thread.getAllStackTraces().keySet().stream()
                                .map(Thread::getName)
                                .filter(name -> name.startsWith("telltale"))
                                .toList());
            }
        }

        private static void descend(int depth, CountDownLatch never) {
            try {
                if (depth > 0) {
                    descend(depth - 1, never);
                }
                never.await();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void aFewSamplesStandForAllThreadsAndTheSamplerGoesWithItsConsole(Jdk jdk) throws Exception {
        Path sockets = directory.resolve("sockets");
        try (Child program = Child.java(jdk, sockets, List.of(), Waiters.class)) {
            program.awaitLine("ready");
            LiveTarget target = (LiveTarget) new ProgramDiscovery(sockets).resolve(Long.toString(program.pid()));
            Model model = new Model();
            Model unsampled = new Model();
            try (Feed watching = target.open(unsampled)) {
                try (Feed sampling = target.sample(model)) {
                    AtomicLong threadsInLastRound = new AtomicLong();
                    AtomicLong samplesInLastRound = new AtomicLong();
                    model.addListener(new StreamListener() {
                        @Override
                        public void samples(ProgramRun source, SampleRound round, long timeNanos) {
                            if (round.intervalNanos() > 0) {
                                long nanos = round.samples().stream()
                                        .filter(sample -> sample.span() != 0)
                                        .mapToLong(StackSample::weightNanos)
                                        .sum();
                                samplesInLastRound.set(round.samples().size());
                                threadsInLastRound.set(Math.round((double) nanos / (double) round.intervalNanos()));
                            }
                        }
                    });
                    program.send("");
                    await().atMost(Child.PATIENCE).until(() -> threadsInLastRound.get() == WAITERS);
                    assertThat(samplesInLastRound.get()).isLessThan(WAITERS / 4);

                    List<ThreadSnapshot> threads = sampling.send(LibraryProtocol.threads()).threads().stream()
                            .filter(thread -> thread.name().startsWith("waiter-"))
                            .toList();
                    assertThat(threads)
                            .hasSize(WAITERS)
                            .allMatch(thread ->
                                    thread.span().equals("test.wait") && thread.activity() == Activity.WAITING);
                    List<CodeLocation> deep = threads.stream()
                            .filter(thread -> thread.name().equals("waiter-0"))
                            .findFirst()
                            .orElseThrow()
                            .stack()
                            .frames();
                    assertThat(deep).hasSize(CallStack.MAX_DEPTH).endsWith(CodeLocation.CUT);
                }
                await().atMost(Child.PATIENCE).until(() -> {
                    program.send("");
                    return !program.awaitLine("threads ").contains("sampler");
                });
                assertThat(unsampled.profile().usage().rounds()).isZero();
            }
        }
    }

    @Test
    void aProgramCanForbidSampling() throws Exception {
        Path sockets = directory.resolve("sockets");
        try (Child program = Child.java(Jdk.current(), sockets, List.of("-Dtelltale.sample=false"), Waiters.class);
                Workspace workspace = new Workspace()) {
            program.awaitLine("ready");
            Feed feed = workspace.add(new ProgramDiscovery(sockets).resolve(Long.toString(program.pid())));
            assertThat(feed.source().orElseThrow().samplingObstacle()).contains("telltale.sample=false");
            program.send("\n");
            assertThat(program.awaitLine("threads ")).contains("telltale").doesNotContain("sampler");
        }
    }
}
