package dev.telltale.internal.ui.widget;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.summary.ExceptionChain;
import dev.telltale.internal.client.summary.StackRow;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.view.NavigationTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a {@link DetailPane} shows, as plain data that any thread may build. Empty parts are left out. */
public final class DetailContent {
    private final List<Part> parts = new ArrayList<>();
    private List<ProgramRun> programs = List.of();

    enum Kind {
        TITLE,
        PILL,
        PARAGRAPH,
        NOTE,
        SECTION,
        PAIR,
        CODE,
        PREFORMATTED,
        SOURCE,
        STACK,
        PROBLEM,
        LINK
    }

    record Part(
            Kind kind,
            String text,
            String more,
            @Nullable NavigationTarget place,
            @Nullable Code code) {
        Part(Kind kind, String text, String more, @Nullable NavigationTarget place) {
            this(kind, text, more, place, null);
        }
    }

    /** @param at the frame whose source is shown, or null */
    record Code(List<StackRow> rows, @Nullable CodeLocation at, List<ProgramRun> programs) {}

    /** Names the programs that the frames after this are from. Otherwise all that are open are asked for the source. */
    public DetailContent from(List<ProgramRun> runs) {
        programs = runs;
        return this;
    }

    /** Lines that keep their indentation. */
    public DetailContent preformatted(List<String> lines) {
        if (!lines.isEmpty()) {
            parts.add(new Part(
                    Kind.PREFORMATTED,
                    lines.stream()
                            .map(line -> Text.escape(line.replace("\t", "  ")))
                            .collect(Collectors.joining("\n")),
                    "",
                    null));
        }
        return this;
    }

    /** The source around a frame's line. Null adds nothing. */
    public DetailContent source(@Nullable CodeLocation at) {
        if (at != null) {
            parts.add(new Part(
                    Kind.SOURCE, "at " + Text.escape(at.toString()), "", null, new Code(List.of(), at, programs)));
        }
        return this;
    }

    /** @param open the frame whose source shows at first, or null */
    public DetailContent stack(List<StackRow> rows, @Nullable CodeLocation open) {
        if (!rows.isEmpty()) {
            String text =
                    rows.stream().map(row -> Text.escape(StackFrames.text(row))).collect(Collectors.joining("\n"));
            parts.add(new Part(Kind.STACK, text, "", null, new Code(rows, open, programs)));
        }
        return this;
    }

    /** An exception and its causes, each with its stack. The source shows at the first frame that is {@code open}. */
    public DetailContent exception(ExceptionChain exception, @Nullable CodeLocation open, boolean allFrames) {
        String prefix = "";
        CodeLocation unopened = open;
        for (ExceptionChain.Link link : exception.links()) {
            add(Kind.PROBLEM, prefix + oneLine(link), "");
            if (prefix.isEmpty() && exception.links().size() > 1) {
                // The causes themselves may be far below.
                note("Root cause: "
                        + oneLine(exception.links().get(exception.links().size() - 1)));
            }
            stack(allFrames ? link.rows() : link.folded(), unopened);
            unopened = unopened != null && link.rows().contains(new StackRow.Frame(unopened)) ? null : unopened;
            prefix = "Caused by ";
        }
        return this;
    }

    public DetailContent title(String text) {
        return add(Kind.TITLE, text, "");
    }

    /** @param tone {@code accent}, {@code success}, {@code warning}, {@code danger} or {@code neutral} */
    public DetailContent pill(String text, String tone) {
        return add(Kind.PILL, text, tone);
    }

    public DetailContent paragraph(String text) {
        return add(Kind.PARAGRAPH, text, "");
    }

    public DetailContent note(String text) {
        return add(Kind.NOTE, text, "");
    }

    public DetailContent section(String title) {
        return add(Kind.SECTION, title, "");
    }

    public DetailContent pair(String key, String value) {
        return value.isEmpty() ? this : add(Kind.PAIR, key, value);
    }

    public DetailContent code(String title, List<?> lines) {
        if (!lines.isEmpty()) {
            String text = lines.stream()
                    .map(line -> Text.escape(String.valueOf(line).strip()))
                    .collect(Collectors.joining("\n"));
            section(title).parts.add(new Part(Kind.CODE, text, "", null));
        }
        return this;
    }

    public DetailContent link(String text, NavigationTarget place) {
        parts.add(new Part(Kind.LINK, Text.escape(text), "", place));
        return this;
    }

    /** An event's measurements and metadata, and its stack trace if it has one. */
    public DetailContent fields(EventRecord event) {
        event.measurements().forEach((key, value) -> {
            // A raw value of the program's monotonic clock means nothing to the user.
            if (!key.equals("monotonic_time")) {
                pair(key, DisplayFormats.field(key, value));
            }
        });
        List<?> stack = List.of();
        for (Map.Entry<String, @Nullable Object> field : event.metadata().entrySet()) {
            if (field.getKey().equals("stacktrace") && field.getValue() instanceof List<?> lines) {
                stack = lines;
            } else {
                add(Kind.PAIR, field.getKey(), DisplayFormats.field(field.getKey(), field.getValue()));
            }
        }
        ExceptionChain exception = ExceptionChain.of(event.metadata(), Set.of());
        if (exception.frames().isEmpty()) {
            return code("Stack trace", stack);
        }
        return section("Stack trace").from(List.of(event.source())).exception(exception, exception.at(Set.of()), false);
    }

    private static String oneLine(ExceptionChain.Link link) {
        return link.headline().replaceAll("\\s*\\R\\s*", " ");
    }

    List<Part> parts() {
        return List.copyOf(parts);
    }

    /** As plain text, for the clipboard. */
    @Override
    public String toString() {
        return parts.stream()
                .filter(part -> part.kind() != Kind.LINK)
                .map(part -> switch (part.kind()) {
                    case PAIR -> part.text() + ": " + part.more();
                    case SECTION -> "\n" + part.text();
                    default -> part.text();
                })
                .collect(Collectors.joining("\n"));
    }

    private DetailContent add(Kind kind, String text, String more) {
        if (!text.isEmpty()) {
            parts.add(new Part(kind, Text.escape(text), Text.escape(more), null));
        }
        return this;
    }
}
