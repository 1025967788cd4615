package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.SpanNode.Status;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.summary.ExceptionChain;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.spans.flame.ItemDetails.Field;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One span of a trace. */
public record SpanItem(Trace trace, SpanNode span) implements FlameItem {
    private static final Set<String> FAILURE_KEYS = Set.of("kind", "reason", "stacktrace");
    private static final int HINT_VALUES = 3;
    private static final int SELF_TIME_ROWS = 4;

    /** The details are made on the UI thread, and each event has to be decoded. */
    private static final int MAX_EVENT_ROWS = 200;

    /** A plain event's fields, on one line. */
    public static String describe(EventRecord mark) {
        return Stream.concat(mark.metadata().entrySet().stream(), mark.measurements().entrySet().stream())
                .map(field -> Text.escape(field.getKey()) + "=" + value(field))
                .collect(Collectors.joining("  "));
    }

    @Override
    public long key() {
        return span.id();
    }

    @Override
    public String name() {
        return Text.escape(SpanLabels.of(span, trace.shortNames()));
    }

    @Override
    public boolean hasSubject() {
        return !SpanLabels.subject(span).isEmpty();
    }

    @Override
    public String figure() {
        String duration = DisplayFormats.duration(span.durationNanos());
        return switch (span.status()) {
            case OK -> duration;
            case ERROR -> duration + " failed";
            case RUNNING -> "running for " + duration;
            case LOST -> duration + " or more";
        };
    }

    @Override
    public String hint() {
        FieldValues values = span.fields();
        SpanNode parent = span.parent();
        String elsewhere = parent == null || parent.thread().equals(span.thread())
                ? ""
                : "on " + Text.escape(span.thread()) + "  ";
        return span.status() == Status.ERROR
                ? failure(values, true)
                : elsewhere + (hasSubject() ? figures(values) : brief(values));
    }

    /** The first few values, which distinguish one request or query from another. */
    public String brief() {
        return brief(span.fields());
    }

    @Override
    public ItemDetails facts() {
        FieldValues values = span.fields();
        List<Field> fields = new ArrayList<>();
        if (!name().equals(Text.escape(span.name()))) {
            fields.add(new Field("span", Text.escape(span.name()), true));
        }
        ownFields(values).forEach(each -> fields.add(new Field(Text.escape(each.getKey()), value(each), true)));
        CodeLocation at = span.at();
        if (at != null) {
            fields.add(new Field("called from", Text.escape(at.toString()), true));
        }
        fields.addAll(selfTime());
        List<EventRecord> marks = span.marks().subList(0, Math.min(span.marks().size(), MAX_EVENT_ROWS));
        int unlisted = span.marks().size() - marks.size();
        for (EventRecord mark : marks) {
            String when = "event at +" + DisplayFormats.duration(mark.timeNanos() - span.startNanos());
            fields.add(new Field(when, Text.escape(mark.name()) + "  " + describe(mark), false));
        }
        if (unlisted > 0) {
            fields.add(new Field("not listed", DisplayFormats.count(unlisted, "more event"), false));
        }
        if (span.omittedMarks() > 0) {
            fields.add(new Field("not kept", DisplayFormats.count(span.omittedMarks(), "more event"), false));
        }
        fields.add(new Field("started", DisplayFormats.time(span.startNanos()), false));
        fields.add(new Field("program", Text.escape(span.source().toString()), false));
        fields.add(new Field("span id", String.valueOf(Ids.span(span.id())), false));
        fields.add(new Field("trace id", trace.traceId(), false));
        String summary = String.join(
                ItemDetails.SEPARATOR,
                DisplayFormats.duration(span.durationNanos()),
                "self " + DisplayFormats.duration(span.selfNanos()),
                ItemDetails.percent((double) span.durationNanos(), (double)
                                (trace.endNanos() - trace.root().startNanos()))
                        + " of the trace",
                Text.escape(span.thread()));
        List<String> stack = span.status() == Status.ERROR && values.get("stacktrace") instanceof List<?> lines
                ? lines.stream().map(ItemDetails::show).toList()
                : List.of();
        CodeLocation thrown = stack.isEmpty()
                ? null
                : ExceptionChain.of(values.metadata(), Set.of()).at(Set.of());
        return new ItemDetails(name(), summary, problem(values), fields, stack, thrown != null ? thrown : at);
    }

    @Override
    public List<EventRecord> marks() {
        return span.marks();
    }

    @Override
    public boolean mentions(String text) {
        return holds(span.name(), text)
                || span.fields().metadata().entrySet().stream()
                        .anyMatch(field -> !field.getKey().equals("stacktrace") && holds(field.getValue(), text))
                || span.marks().stream().anyMatch(mark -> holds(mark.name(), text));
    }

    @Override
    public @Nullable Object field(String name) {
        return span.field(name);
    }

    /** What samples found in the self time, the largest parts first. */
    private List<Field> selfTime() {
        List<SelfTime.Part> parts = SelfTime.of(List.of(span)).parts();
        List<Field> rows = new ArrayList<>();
        for (SelfTime.Part part : parts.subList(0, Math.min(SELF_TIME_ROWS, parts.size()))) {
            SiteTime site = part.time();
            String line = SampleLabels.line(site.at());
            rows.add(new Field(
                    SampleLabels.estimate(Math.round(part.share() * (double) span.selfNanos()), span.selfNanos())
                            + " of self time",
                    Text.escape(site.describe()) + (line.isEmpty() ? "" : " (" + line + ")") + ", "
                            + SampleLabels.samples(part.samples()),
                    false));
        }
        return rows;
    }

    private static String value(Map.Entry<String, ?> field) {
        return field.getValue() instanceof Long number
                ? DisplayFormats.field(field.getKey(), number)
                : ItemDetails.show(field.getValue());
    }

    private static boolean holds(@Nullable Object value, String text) {
        return String.valueOf(value).toLowerCase(Locale.ROOT).contains(text);
    }

    /** For a span whose name already shows its route or statement. */
    private static String figures(FieldValues values) {
        return Stream.of("status", "rows", "batch")
                .filter(key -> values.get(key) != null)
                .map(key -> key + "=" + ItemDetails.show(values.get(key)))
                .collect(Collectors.joining(" "));
    }

    private String brief(FieldValues values) {
        return ownFields(values)
                .map(field -> field.getValue() instanceof String
                        ? value(field)
                        : Text.escape(field.getKey()) + "=" + value(field))
                .distinct()
                .limit(HINT_VALUES)
                .collect(Collectors.joining(" "));
    }

    private Stream<Map.Entry<String, ?>> ownFields(FieldValues values) {
        return Stream.concat(
                values.metadata().entrySet().stream()
                        .filter(field -> span.status() != Status.ERROR || !FAILURE_KEYS.contains(field.getKey())),
                values.measurements().entrySet().stream());
    }

    private String problem(FieldValues values) {
        return switch (span.status()) {
            case ERROR -> ItemDetails.FAILED + failure(values, false);
            case RUNNING -> "Still running when last seen. Its duration is the time so far.";
            case LOST -> "Its ending was dropped. It lasted at least this long.";
            case OK ->
                span.depth() == 0 && trace.orphan()
                        ? "Orphan: its parent was dropped, or began or ended out of sight."
                        : "";
        };
    }

    private static String failure(FieldValues values, boolean shortName) {
        String kind = values.get("kind") instanceof String text ? text : "no cause given";
        Object reason = values.get("reason");
        return ItemDetails.show(shortName ? kind.substring(kind.lastIndexOf('.') + 1) : kind)
                + (reason == null ? "" : ": " + ItemDetails.show(reason));
    }
}
