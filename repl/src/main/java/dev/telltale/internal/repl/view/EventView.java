package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Message;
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
    private final String tag;

    private EventView(Supplier<Map<String, @Nullable Object>> object, String tag) {
        this.object = object;
        this.tag = tag;
    }

    /** @param withProgram whether to say which program it came from */
    public static ResultView of(EventRecord event, boolean withProgram) {
        return new EventView(() -> object(event), withProgram ? event.source().name() : "");
    }

    /** What a {@code print} handler sent. */
    public static ResultView printed(ProgramRun source, Message notice) {
        Map<String, @Nullable Object> object = ResultView.object();
        object.putAll(notice.fields());
        object.remove("topic");
        object.put("program", source.name());
        return new EventView(() -> object, notice.text("handler"));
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
        Message event = new Message(object.get());
        String name = event.text("event");
        Line line = Line.of(TextFormats.clock(event.number("time")) + " ", Style.DIM)
                .add(tag.isEmpty() ? "" : "[" + tag + "] ", Style.STRONG)
                .add(name, name.endsWith(Names.EXCEPTION) ? Style.ERROR : Style.NAME)
                .add(" ")
                .add(TextFormats.fields(
                        event.object("measurements").fields(),
                        event.object("metadata").fields()));
        if (event.number("skipped") > 0) {
            line.add(" (" + TextFormats.count(event.number("skipped")) + " skipped before this)", Style.WARNING);
        }
        return line.wrap(layout.width(), INDENT);
    }
}
