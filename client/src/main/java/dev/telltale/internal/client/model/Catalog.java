package dev.telltale.internal.client.model;

import dev.telltale.internal.client.span.Prefix;
import dev.telltale.internal.client.stats.Series;
import dev.telltale.internal.client.stats.Tally;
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
final class Catalog {
    /** Twice what one program may have. Past it, which takes many programs or restarts, names share one entry. */
    private static final int MAX_NAMES = 100_000;

    private static final String OVERFLOW = "telltale.overflow";

    private final NavigableMap<String, Name> names = new TreeMap<>();
    private final Map<String, Prefix> prefixes = new HashMap<>();
    private final Tally tally;
    private List<Tap> taps = List.of();

    Catalog(Tally tally) {
        this.tally = tally;
    }

    Name register(Message entry) {
        String text = entry.text("name");
        if (names.size() >= MAX_NAMES && !names.containsKey(text)) {
            text = OVERFLOW + text.substring(Names.prefix(text).length());
        }
        Name name = names.get(text);
        if (name == null) {
            name = new Name(text);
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
    Series series(Name name) {
        if (name.series == null) {
            name.series = tally.series(name.spannable ? name.prefixText : name.text, name.spannable);
        }
        return name.series;
    }

    /** The row of the span that an ending belongs to, spannable or not. */
    Series spanSeries(Name ending) {
        return ending.spannable ? series(ending) : tally.series(ending.prefixText, true);
    }

    Prefix prefix(Name name) {
        if (name.prefix == null) {
            name.prefix = prefixes.computeIfAbsent(name.prefixText, Prefix::new);
        }
        return name.prefix;
    }

    void setTaps(List<Tap> all) {
        taps = all;
        names.values().forEach(name -> name.taps = tapsFor(name.text));
    }

    @Nullable
    Name find(String text) {
        return names.get(text);
    }

    Collection<Name> names() {
        return names.values();
    }

    List<PrefixInfo> spannablePrefixes() {
        Map<String, PrefixInfo> sorted = new TreeMap<>();
        for (Name name : names.values()) {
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

    private Stream<Name> family(String prefix) {
        return Stream.of(Names.START, Names.STOP, Names.EXCEPTION)
                .flatMap(suffix -> Stream.ofNullable(names.get(prefix + suffix)));
    }

    private List<Tap> tapsFor(String name) {
        return taps.isEmpty()
                ? List.of()
                : taps.stream().filter(tap -> tap.wants(name)).toList();
    }
}
