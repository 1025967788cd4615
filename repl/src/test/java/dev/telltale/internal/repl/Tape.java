package dev.telltale.internal.repl;

import dev.telltale.internal.protocol.DropCounts;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.RecordWriter;
import dev.telltale.internal.protocol.RecordingHeader;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.Tick;
import dev.telltale.internal.repl.view.ResultView;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes a recording whose times are chosen, so that output can be compared exactly. Times are in milliseconds. */
public final class Tape {
    private static final long EPOCH = Instant.parse("2026-01-01T09:30:00Z").getEpochSecond() * 1_000_000_000;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Map<String, Integer> ids = new HashMap<>();
    private final byte[] record = new byte[Records.MAX_RECORD_BYTES];
    private long lastSpan;

    public Tape(String program) {
        bytes.writeBytes(RecordingHeader.bytes());
        json(Frame.HELLO, Map.of("protocol", 1, "pid", 4242, "name", program, "monotonic", 0, "time", EPOCH));
        tick(0);
        int at = RecordWriter.begin(record, 0, Records.THREAD, 0, 0, 1, 0, 0, 0);
        batch(RecordWriter.text(record, at, record.length, "http-1"));
    }

    /** Ten seconds of a shop with an N+1 query, a slow tail, a failure and a failed handler. */
    public static Tape shop() {
        Tape tape = new Tape("shop");
        tape.declare("shop.cache.hit", "A price came from memory", "bytes", "Size of the entry");
        tape.declareSpan("shop.db.query", "One SQL statement", "rows", "Rows read");
        tape.declareSpan("shop.orders", "Shows a customer's orders", "bytes", "Size of the page");
        tape.declareSpan("shop.checkout", "Pays for a cart", "cents", "The total");
        tape.declareSpan("shop.charge", "Takes a payment", "cents", "The amount");
        for (int i = 0; i < 20; i++) {
            long at = i * 500L;
            long orders = tape.span("shop.orders", 0, at, 32, ResultView.object("customer", i));
            tape.span("shop.db.query", orders, at + 1, 4, ResultView.object("table", "orders"));
            for (int line = 0; line < 12; line++) {
                tape.span(
                        "shop.db.query",
                        orders,
                        at + 6 + line * 2L,
                        2,
                        ResultView.object("table", "lines", "sql", "select sku from lines where id = " + line));
            }
            tape.event("shop.cache.hit", at + 31, ResultView.object("key", "sku-" + i));
            long charge = i == 7 ? 380 : 10;
            Map<String, Object> failure =
                    i == 3 ? ResultView.object("kind", "com.acme.Declined", "reason", "no funds") : Map.of();
            long checkout = tape.span("shop.checkout", 0, at + 50, charge + 6, failure);
            tape.span("shop.db.query", checkout, at + 51, 3, ResultView.object("table", "stock"));
            tape.span("shop.charge", checkout, at + 55, charge, failure);
            tape.tick(at + 500);
        }
        Map<String, Object> audit =
                ResultView.object("id", "audit", "patterns", List.of("shop.checkout.*"), "calls", 7);
        audit.putAll(Map.of("state", "failed", "time", 41_000, "failedOn", "shop.checkout.exception"));
        audit.putAll(Map.of(
                "failure",
                "java.lang.NullPointerException",
                "stacktrace",
                List.of("com.acme.Audit.log(Audit.java:29)")));
        tape.json(Frame.STATE, Map.of("topic", "handlers", "value", List.of(audit)));
        return tape;
    }

    public void declare(String name, String description, String measurement, String meaning) {
        ids.putIfAbsent(name, ids.size() + 1);
        Map<String, Object> entry = ResultView.object("id", ids.get(name), "name", name, "declared", true);
        entry.put("description", description);
        entry.put("source", "com.acme.Shop");
        entry.put(
                "measurements",
                measurement.isEmpty() ? List.of() : List.of(Map.of("key", measurement, "description", meaning)));
        json(Frame.REGISTRY, Map.of("names", List.of(entry)));
    }

    public void declareSpan(String prefix, String description, String measurement, String meaning) {
        List.of(".start", ".stop", ".exception")
                .forEach(end -> declare(prefix + end, description, measurement, meaning));
    }

    /** It fails if its metadata has a {@code kind}. Returns its id. */
    public long span(String prefix, long parent, long start, long duration, Map<String, Object> metadata) {
        if (!ids.containsKey(prefix + ".start")) {
            declareSpan(prefix, "", "", "");
        }
        long id = ++lastSpan;
        boolean failed = metadata.containsKey("kind");
        fields(begin(Records.START, prefix + ".start", start, id, parent), failed ? Map.of() : metadata);
        int at = failed
                ? begin(Records.EXCEPTION, prefix + ".exception", start + duration, id, parent)
                : begin(Records.STOP, prefix + ".stop", start + duration, id, parent);
        fields(RecordWriter.fixed(record, at, duration * 1_000_000), failed ? metadata : Map.of());
        return id;
    }

    public void event(String name, long time, Map<String, Object> metadata) {
        if (!ids.containsKey(name)) {
            declare(name, "", "", "");
        }
        fields(begin(Records.EVENT, name, time, 0, 0), metadata);
    }

    public void drop(String name, long count) {
        DropCounts drops = new DropCounts();
        drops.add(ids.get(name), count);
        bytes.writeBytes(drops.takeFrame().encode());
    }

    public void tick(long time) {
        bytes.writeBytes(
                new Tick(time * 1_000_000, EPOCH + time * 1_000_000).toFrame().encode());
    }

    public void frame(Frame frame) {
        bytes.writeBytes(frame.encode());
    }

    public String save(Path file) throws IOException {
        json(Frame.BYE, Map.of("reason", "exit"));
        return Files.write(file, bytes.toByteArray()).toString();
    }

    private int begin(int kind, String name, long time, long span, long parent) {
        return RecordWriter.begin(record, 0, kind, 0, ids.get(name), 1, time * 1_000_000, span, parent);
    }

    private void fields(int from, Map<String, Object> metadata) {
        int at = from;
        for (Map.Entry<String, Object> field : metadata.entrySet()) {
            at = RecordWriter.text(record, RecordWriter.key(record, at, 0, false), record.length, field.getKey());
            at = RecordWriter.value(record, at, record.length, field.getValue());
        }
        batch(at);
    }

    private void batch(int end) {
        RecordWriter.end(record, 0, end);
        bytes.writeBytes(Frame.of(Frame.BATCH, Arrays.copyOf(record, end)).encode());
    }

    private void json(int kind, Map<String, ?> message) {
        bytes.writeBytes(Frame.json(kind, message).encode());
    }
}
