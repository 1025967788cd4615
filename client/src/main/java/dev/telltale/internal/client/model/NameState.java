package dev.telltale.internal.client.model;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.span.PrefixState;
import dev.telltale.internal.client.stats.RowAccumulator;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.RecordKind;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the model knows of one event name, across all programs. It is guarded by the model's lock. */
final class NameState {
    /** Making an event object for every record would halve the rate, so after the first few, examples are sampled. */
    private static final int FIRST_EXAMPLES = 16;

    private static final long EXAMPLE_NANOS = 100_000_000;

    final String text;
    final String prefixText;
    final boolean isStart;
    final boolean isException;

    long count;
    long dropped;
    /** Set once the name is known to start or end spans. */
    @Nullable
    PrefixState prefix;

    @Nullable
    RowAccumulator series;

    boolean spannable;
    List<StreamListener> listeners = List.of();

    /** The registry entry that last described it. */
    Message entry = Message.of(null);

    private boolean declared;
    private String description = "";
    private String source = "";
    private List<NameInfo.Field> measurements = List.of();
    private List<NameInfo.Field> metadata = List.of();
    private Set<String> missing = Set.of();
    private @Nullable EventRecord latest;
    private long exampleNanos;

    NameState(String text) {
        this.text = text;
        this.prefixText = Names.prefix(text);
        this.isStart = text.endsWith(Names.START);
        this.isException = text.endsWith(Names.EXCEPTION);
    }

    void describe(Message entry) {
        this.entry = entry;
        declared = entry.flag("declared");
        description = entry.text("description");
        source = entry.text("source");
        measurements = fields(entry.objects("measurements"));
        metadata = fields(entry.objects("metadata"));
    }

    /** @param names how many there are: with thousands, each is sampled less often */
    boolean wantsExample(long timeNanos, int names) {
        boolean wanted =
                count - dropped <= FIRST_EXAMPLES || timeNanos - exampleNanos > EXAMPLE_NANOS * (1 + names / 1_000);
        if (wanted) {
            exampleNanos = timeNanos;
        }
        return wanted;
    }

    /** @param whole false for an ending whose start did not arrive, and may have had the measurements */
    void example(EventRecord event, boolean whole) {
        latest = event;
        for (NameInfo.Field field : whole ? measurements : List.<NameInfo.Field>of()) {
            // Skipping the measurements that every span has avoids decoding most examples.
            boolean given = event.kind() != RecordKind.EVENT && EventRecord.SPAN_TIMES.contains(field.key());
            if (!given
                    && !missing.contains(field.key())
                    && !event.measurements().containsKey(field.key())) {
                Set<String> more = new HashSet<>(missing);
                more.add(field.key());
                missing = Set.copyOf(more);
            }
        }
    }

    NameInfo info() {
        return new NameInfo(
                text, declared, description, source, measurements, metadata, count, dropped, latest, missing);
    }

    private static List<NameInfo.Field> fields(List<Message> fields) {
        return fields.stream()
                .map(field -> new NameInfo.Field(field.text("key"), field.text("type"), field.text("description")))
                .toList();
    }
}
