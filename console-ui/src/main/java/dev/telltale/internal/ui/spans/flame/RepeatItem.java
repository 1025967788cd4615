package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.ui.spans.flame.ItemDetails.Field;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The bracket over a repeated call. */
public record RepeatItem(Trace trace, Repeat repeat) implements FlameItem {
    @Override
    public long key() {
        // A span's key is its id, so the bracket needs another number.
        return ~repeat.first().id();
    }

    @Override
    public String name() {
        return String.format(Locale.ROOT, "%,d \u00d7 %s", repeat.count(), first().name());
    }

    @Override
    public String figure() {
        return DisplayFormats.duration(repeat.totalNanos()) + " in all";
    }

    @Override
    public boolean hasSubject() {
        return first().hasSubject();
    }

    @Override
    public String hint() {
        return hasSubject() ? "" : first().brief();
    }

    @Override
    public ItemDetails facts() {
        String summary = String.join(
                ItemDetails.SEPARATOR,
                figure(),
                DisplayFormats.duration(repeat.totalNanos() / repeat.count()) + " each",
                ItemDetails.percent((double) repeat.totalNanos(), (double)
                                repeat.parent().durationNanos()) + " of the parent");
        List<Field> fields =
                first().facts().fields().stream().filter(Field::own).toList();
        String problem = "Repeated under one " + new SpanItem(trace, repeat.parent()).name()
                + (fields.isEmpty() ? "." : ". These are the first call's fields.");
        return new ItemDetails(
                name(),
                summary,
                problem,
                fields,
                List.of(),
                repeat.calls().stream()
                        .limit(100)
                        .map(SpanNode::at)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null));
    }

    @Override
    public @Nullable Object field(String name) {
        return null;
    }

    private SpanItem first() {
        return new SpanItem(trace, repeat.first());
    }
}
