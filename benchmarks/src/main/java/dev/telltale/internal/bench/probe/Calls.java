package dev.telltale.internal.bench.probe;

import dev.telltale.EventType;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Single calls with no console. The number is outside the range whose boxes the JDK caches. */
@State(Scope.Thread)
public class Calls {
    private static final EventType OFF_EVENT = Telltale.event("bench.off.event");
    private static final SpanType OFF_SPAN = Telltale.span("bench.off.span");
    private static final EventType HANDLED = Telltale.event("bench.handled");

    public long rows = 4_242;
    public String table = "orders";

    /** The handler consumes the event, so that its allocation cannot be optimised away. */
    @Setup
    public void attach(Blackhole blackhole) {
        Telltale.attach("consume", "bench.handled", blackhole::consume);
    }

    @Benchmark
    public long empty() {
        return rows;
    }

    @Benchmark
    public long eventOff() {
        OFF_EVENT.measure("rows", rows).with("table", table).emit();
        return rows;
    }

    @Benchmark
    public long spanOff() {
        OFF_SPAN.with("table", table).run(span -> span.measure("rows", rows));
        return rows;
    }

    @Benchmark
    public void eventToHandler() {
        HANDLED.measure("rows", rows).with("table", table).emit();
    }

    @Benchmark
    public long twoClockReads() {
        long before = System.nanoTime();
        return System.nanoTime() - before;
    }
}
