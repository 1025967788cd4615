package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.reply.PrintedEvent;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One event on one line. Its fields are decoded only if it is printed. */
public final class EventView implements ResultView {
    private static final int INDENT = 13;

    private final Supplier<Map<String, @Nullable Object>> object;
    private final Supplier<Line> line;

    private EventView(Supplier<Map<String, @Nullable Object>> object, Supplier<Line> line) {
        this.object = object;
        this.line = line;
    }

    /** @param withProgram whether to say which program it came from */
    public static ResultView of(EventRecord event, boolean withProgram) {
        String tag = withProgram ? event.source().name() : "";
        return new EventView(
                () -> object(event),
                () -> line(
                        event.timeNanos(),
                        tag,
                        event.name(),
                        TextFormats.fields(event.measurements(), event.metadata())));
    }

    /** What a {@code print} handler sent. */
    public static ResultView printed(PrintedEvent event) {
        return new EventView(() -> object(event), () -> line(event));
    }

    public static Map<String, @Nullable Object> object(EventRecord event) {
        Map<String, @Nullable Object> object = ResultView.object("event", event.name(), "time", event.timeNanos());
        object.put("thread", event.thread());
        object.put("span", Ids.span(event.spanId()));
        object.put("parent", Ids.span(event.parentId()));
        object.put("measurements", event.measurements());
        object.put("metadata", event.metadata());
        object.put("program", event.source().name());
        return object;
    }

    @Override
    public List<String> json() {
        return List.of(Json.write(object.get()));
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        return line.get().wrap(layout.width(), INDENT);
    }

    private static Map<String, @Nullable Object> object(PrintedEvent event) {
        Map<String, @Nullable Object> object = ResultView.object("handler", event.handler(), "event", event.name());
        object.put("time", event.timeNanos());
        object.put("thread", event.thread());
        object.put("span", event.spanId());
        object.put("parent", event.parentId());
        object.put("measurements", event.measurements());
        object.put("metadata", event.metadata());
        object.put("skipped", event.skipped());
        object.put("program", event.source().name());
        return object;
    }

    private static Line line(PrintedEvent event) {
        Line line = line(
                event.timeNanos(),
                event.handler(),
                event.name(),
                TextFormats.fields(event.measurements(), event.metadata()));
        return event.skipped() > 0
                ? line.add(" (" + TextFormats.count(event.skipped()) + " skipped before this)", Style.WARNING)
                : line;
    }

    private static Line line(long timeNanos, String tag, String name, Line fields) {
        return Line.of(TextFormats.clock(timeNanos) + " ", Style.DIM)
                .add(tag.isEmpty() ? "" : "[" + tag + "] ", Style.STRONG)
                .add(name, name.endsWith(Names.EXCEPTION) ? Style.ERROR : Style.NAME)
                .add(" ")
                .add(fields);
    }
}
