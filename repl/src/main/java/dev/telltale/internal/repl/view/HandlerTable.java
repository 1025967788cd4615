package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.Column.Kind;
import java.util.ArrayList;
import java.util.List;

/** Handlers, each failed one with its cause. */
public final class HandlerTable {
    private HandlerTable() {}

    /** A handler and the name of its program. */
    public record ProgramHandler(String program, HandlerRow row) {}

    public static TextTable<ProgramHandler> of(List<ProgramHandler> handlers, boolean withProgram, boolean wholeStack) {
        return new TextTable<>(handlers)
                .name("id", each -> each.row.id())
                .key("patterns", each -> each.row.patterns())
                .column("patterns", Kind.TEXT, each -> Line.of(String.join(",", each.row.patterns())))
                .key("state", each -> each.row.state())
                .column("state", Kind.NAME, each -> Line.of(each.row.state(), style(each.row.state())))
                .count("calls", each -> each.row.calls())
                .key("total", each -> each.row.timeNanos())
                .column("time", Kind.NUMBER, each -> Line.of(TextFormats.duration(each.row.timeNanos())))
                .key("kind", each -> each.row.kind())
                .column("kind", Kind.TEXT, each -> kind(each.row))
                .key("program", ProgramHandler::program)
                .column("program", Kind.NAME, each -> Line.of(withProgram ? each.program : ""))
                .key("where", each -> each.row.where())
                .key("keep", each -> each.row.keep())
                .key("failure", each -> each.row.failure())
                .key("stacktrace", each -> each.row.stacktrace())
                .details(each -> details(each.row, wholeStack));
    }

    /** One sentence for people, and the rows for scripts. */
    public static ResultView confirmation(String sentence, List<ProgramHandler> handlers) {
        return new ResultView() {
            @Override
            public List<Line> lines(TextLayout layout) {
                return List.of(Line.marked(sentence, Style.PLAIN, layout));
            }

            @Override
            public List<String> json() {
                return of(handlers, false, false).json();
            }
        };
    }

    private static Line kind(HandlerRow row) {
        return row.kind().isEmpty()
                ? Line.of("own", Style.DIM)
                : Line.of(row.kind()).add(row.keep() ? " (kept)" : "", Style.DIM);
    }

    private static Style style(String state) {
        return switch (state) {
            case "attached" -> Style.GOOD;
            case "failed" -> Style.ERROR;
            default -> Style.DIM;
        };
    }

    private static List<Line> details(HandlerRow row, boolean wholeStack) {
        List<Line> lines = new ArrayList<>();
        if (!row.where().isEmpty()) {
            lines.add(Line.of("where " + row.where(), Style.DIM));
        }
        if (row.state().equals("failed")) {
            lines.add(Line.of("on " + row.failedOn() + ": ", Style.DIM).add(row.failure(), Style.ERROR));
            row.stacktrace().stream()
                    .limit(wholeStack ? Long.MAX_VALUE : 1)
                    .forEach(frame -> lines.add(Line.of(frame.strip(), Style.DIM)));
            lines.add(Line.of("attach " + TextFormats.value(row.id()), Style.COMMAND)
                    .add(" puts it back.", Style.DIM));
        }
        return lines;
    }
}
