package dev.telltale.internal.client.model;

import dev.telltale.internal.client.span.PrefixState;
import dev.telltale.internal.client.stats.RowAccumulator;
import dev.telltale.internal.client.stats.StatsTable;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The registry: every name, and which row and span prefix it belongs to. It is guarded by the model's lock. */
final class NameCatalog {
    /** Twice what one program may have. Past it, which takes many programs or restarts, names share one entry. */
    private static final int MAX_NAMES = 100_000;

    private static final String OVERFLOW = "telltale.overflow";

    private final NavigableMap<String, NameState> names = new TreeMap<>();
    private final Map<String, PrefixState> prefixes = new HashMap<>();
    private final StatsTable tally;
    private List<StreamListener> taps = List.of();

    NameCatalog(StatsTable tally) {
        this.tally = tally;
    }

    NameState register(Message entry) {
        String text = entry.text("name");
        if (names.size() >= MAX_NAMES && !names.containsKey(text)) {
            text = OVERFLOW + text.substring(Names.prefix(text).length());
        }
        NameState name = names.get(text);
        if (name == null) {
            name = new NameState(text);
            names.put(text, name);
            name.taps = tapsFor(text);
            if (name.prefixText.equals(text)) {
                series(name);
            } else {
                checkSpannable(name.prefixText);
            }
        }
        name.describe(entry);
        return name;
    }

    /** The row that a name counts in: its span's once the prefix is spannable, else its own. */
    RowAccumulator series(NameState name) {
        if (name.series == null) {
            name.series = tally.series(name.spannable ? name.prefixText : name.text, name.spannable);
        }
        return name.series;
    }

    /** The row of the span that an ending belongs to, spannable or not. */
    RowAccumulator spanSeries(NameState ending) {
        return ending.spannable ? series(ending) : tally.series(ending.prefixText, true);
    }

    PrefixState prefix(NameState name) {
        if (name.prefix == null) {
            name.prefix = prefixes.computeIfAbsent(name.prefixText, PrefixState::new);
        }
        return name.prefix;
    }

    void setTaps(List<StreamListener> all) {
        taps = all;
        names.values().forEach(name -> name.taps = tapsFor(name.text));
    }

    @Nullable
    NameState find(String text) {
        return names.get(text);
    }

    Collection<NameState> names() {
        return names.values();
    }

    List<PrefixInfo> spannablePrefixes() {
        Map<String, PrefixInfo> sorted = new TreeMap<>();
        for (NameState name : names.values()) {
            if (name.spannable) {
                sorted.computeIfAbsent(
                        name.prefixText,
                        prefix -> new PrefixInfo(
                                prefix,
                                family(prefix).map(member -> member.text).toList()));
            }
        }
        return new ArrayList<>(sorted.values());
    }

    private void checkSpannable(String prefix) {
        if (names.containsKey(prefix + Names.START) && names.containsKey(prefix + Names.STOP)) {
            family(prefix).forEach(member -> {
                member.spannable = true;
                member.series = tally.series(prefix, true);
                tally.forgetEvent(member.text);
                prefix(member).markSpannable();
            });
        }
    }

    private Stream<NameState> family(String prefix) {
        return Stream.of(Names.START, Names.STOP, Names.EXCEPTION)
                .flatMap(suffix -> Stream.ofNullable(names.get(prefix + suffix)));
    }

    private List<StreamListener> tapsFor(String name) {
        return taps.isEmpty()
                ? List.of()
                : taps.stream().filter(tap -> tap.wants(name)).toList();
    }
}
