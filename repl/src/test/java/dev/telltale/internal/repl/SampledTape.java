package dev.telltale.internal.repl;

import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.CodeLocation.Origin;
import dev.telltale.internal.protocol.sample.SampleEncoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A recording with stack samples whose numbers are chosen. Each sample stands for 10 ms. */
public final class SampledTape {
    private static final long SAMPLE_NANOS = 10_000_000;
    private static final CallStack SERVER = CallStack.EMPTY
            .push(new CodeLocation("java.lang.Thread", "run", "Thread.java", 840, Origin.JDK))
            .push(new CodeLocation("org.eclipse.jetty.Server", "handle", "Server.java", 182, Origin.LIBRARY));
    private static final CodeLocation SLEEP =
            new CodeLocation("java.lang.Thread", "sleep", "Thread.java", CodeLocation.NATIVE, Origin.JDK);

    public final Tape tape;

    private final SampleEncoder encoder = new SampleEncoder();
    private final List<StackSample> samples = new ArrayList<>();
    private final List<CallSite> sites = new ArrayList<>();

    public SampledTape(String program) {
        tape = new Tape(program);
    }

    /** Ten requests of 100 ms, each with a lock, some work and three queries, and a thread that holds the lock. */
    public static Tape store() {
        SampledTape store = new SampledTape("store");
        CallStack saving = at(CallStack.EMPTY, "Backup", "save", 88).push(SLEEP);
        StackSample.Blocker backup =
                new StackSample.Blocker("com.acme.Stock@1b6d3586", "backup", Activity.SLEEP, saving, false);
        for (int i = 0; i < 10; i++) {
            long start = i * 500L;
            long request = store.tape.span(
                    "http.server.request", 0, start, 100, ResultView.object("method", "GET", "path", "/orders/" + i));
            for (int line = 0; line < 3; line++) {
                long query = store.tape.span(
                        "jdbc.query",
                        request,
                        start + 70 + line * 10L,
                        10,
                        Map.of("sql", "select sku from lines where id = " + line));
                CallStack lines = at(at(SERVER, "Orders", "show", 21), "Orders", "lines", 47);
                if (line == 0) {
                    store.callSite(query, lines);
                }
                store.sample(
                        "http-1",
                        query,
                        Activity.NETWORK,
                        lines.push(new CodeLocation("org.postgresql.Stream", "read", "Stream.java", 9, Origin.LIBRARY)),
                        1,
                        null);
            }
            CallStack show = at(SERVER, "Orders", "show", 21);
            store.sample("http-1", request, Activity.RUNNING, at(show, "Prices", "round", 19), 2, null);
            store.sample("http-1", request, Activity.LOCK, at(show, "Stock", "count", 31), 5, backup);
            store.sample("backup", 0, Activity.SLEEP, saving, 5, null);
            store.endRound(start + 500);
        }
        return store.tape;
    }

    /** A frame of the application, on top of a stack. */
    public static CallStack at(CallStack caller, String type, String method, int line) {
        return caller.push(new CodeLocation("com.acme." + type, method, type + ".java", line, Origin.APPLICATION));
    }

    public void sample(
            String thread,
            long span,
            Activity activity,
            CallStack stack,
            int count,
            StackSample.@Nullable Blocker blocker) {
        long id = Math.abs((long) thread.hashCode());
        for (int i = 0; i < count; i++) {
            samples.add(new StackSample(id, thread, span, activity, stack, 1, SAMPLE_NANOS, 0, 0, blocker));
        }
    }

    public void callSite(long span, CallStack stack) {
        sites.add(new CallSite(span, stack));
    }

    /** Writes the samples so far, as a round of half a second that ends at this millisecond. */
    public void endRound(long time) {
        SampleRound round =
                new SampleRound(time * 1_000_000, 500_000_000, 0, SampleRound.JvmUsage.NONE, samples, sites);
        encoder.encode(round).forEach(tape::frame);
        samples.clear();
        sites.clear();
        tape.tick(time);
    }
}
