package dev.telltale.internal.bench.agent;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.reply.MethodTrace;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.client.request.TraceOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One small method, in a JVM that has the agent and a watching console. */
public class TracedCallBenchmark {
    /** The method, never traced. */
    @State(Scope.Thread)
    public static class Plain {
        long seed = 1;

        long work() {
            seed = seed * 6364136223846793005L + 1442695040888963407L;
            return seed;
        }
    }

    /** Traced with a filter that no call passes. */
    @State(Scope.Thread)
    public static class Filtered extends Plain {
        @Nullable
        Feed console;

        @Setup
        public void trace() throws ClientException, InterruptedException {
            Feed feed = new ProgramDiscovery()
                    .resolve("" + ProcessHandle.current().pid())
                    .open(new Model());
            console = feed;
            MethodTrace trace = feed.send(AgentProtocol.trace(
                    List.of(Plain.class.getName() + "#work"),
                    new TraceOptions(false, false, "duration > 1s", 0, false, false)));
            if (trace.methods() != 1) {
                throw new IllegalStateException("The method was not traced: " + trace);
            }
            afterTrace(feed);
        }

        void afterTrace(Feed feed) throws ClientException, InterruptedException {}

        @TearDown
        public void disconnect() {
            if (console != null) {
                console.close();
            }
        }
    }

    /** Traced, run until it was compiled, and then restored. */
    @State(Scope.Thread)
    public static class Untraced extends Filtered {
        @Override
        void afterTrace(Feed feed) throws ClientException, InterruptedException {
            for (int i = 0; i < 2_000_000; i++) {
                work();
            }
            feed.send(AgentProtocol.untrace(List.of()));
        }
    }

    @Benchmark
    public long original(Plain state) {
        return state.work();
    }

    @Benchmark
    public long filtered(Filtered state) {
        return state.work();
    }

    @Benchmark
    public long untraced(Untraced state) {
        return state.work();
    }
}
