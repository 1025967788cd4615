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
    /** Twice what one program may have. Only many programs or restarts reach it. Further names then share one entry. */
    private static final int MAX_NAMES = 100_000;

    private static final String OVERFLOW = "telltale.overflow";

    private final NavigableMap<String, NameState> names = new TreeMap<>();
    private final Map<String, PrefixState> prefixes = new HashMap<>();
    private final StatsTable stats;
    private List<StreamListener> listeners = List.of();

    NameCatalog(StatsTable stats) {
        this.stats = stats;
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
            name.listeners = listenersFor(text);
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
            name.series = stats.series(name.spannable ? name.prefixText : name.text, name.spannable);
        }
        return name.series;
    }

    /** The row of the span that an ending belongs to, spannable or not. */
    RowAccumulator spanSeries(NameState ending) {
        return ending.spannable ? series(ending) : stats.series(ending.prefixText, true);
    }

    PrefixState prefix(NameState name) {
        if (name.prefix == null) {
            name.prefix = prefixes.computeIfAbsent(name.prefixText, PrefixState::new);
        }
        return name.prefix;
    }

    void setListeners(List<StreamListener> all) {
        listeners = all;
        names.values().forEach(name -> name.listeners = listenersFor(name.text));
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
                member.series = stats.series(prefix, true);
                stats.forgetEvent(member.text);
                prefix(member).markSpannable();
            });
        }
    }

    private Stream<NameState> family(String prefix) {
        return Stream.of(Names.START, Names.STOP, Names.EXCEPTION)
                .flatMap(suffix -> Stream.ofNullable(names.get(prefix + suffix)));
    }

    private List<StreamListener> listenersFor(String name) {
        return listeners.isEmpty()
                ? List.of()
                : listeners.stream().filter(listener -> listener.wants(name)).toList();
    }
}
