package dev.telltale.internal.ui.profile;

import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;

/**
 * The samples to show: those of a workload, those inside spans of one name, or all.
 *
 * @param span empty unless the scope is a span's name
 */
record ScopeChoice(@Nullable Workload workload, String span) {
    static final ScopeChoice PROGRAM = new ScopeChoice(null, "");

    /** A scope in the list, with the number of its samples. */
    record Row(ScopeChoice scope, long samples) {}

    static ScopeChoice of(@Nullable Workload workload) {
        return new ScopeChoice(workload, "");
    }

    /** The program, its workloads in the order of the breakdowns, and then the other spans, those with most samples first. */
    static List<Row> list(Profile profile, List<TimeBreakdown> breakdowns) {
        List<Row> rows = new ArrayList<>(List.of(new Row(PROGRAM, profile.sampleCount())));
        Map<String, Long> spans = new HashMap<>();
        for (ProfileEntry entry : profile.entries()) {
            entry.spans().forEach(name -> spans.merge(name, entry.sample().count(), Long::sum));
        }
        for (TimeBreakdown each : breakdowns) {
            if (each.workload().kind() == Workload.Kind.SPAN && each.samples() == 0) {
                // Most are spans whose parent began before the console connected.
                continue;
            }
            rows.add(new Row(of(each.workload()), each.samples()));
            if (each.workload().kind() == Workload.Kind.SPAN) {
                // A span that is only ever a root would be listed twice.
                spans.remove(each.workload().name(), each.samples());
            }
        }
        spans.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .forEach(span -> rows.add(new Row(new ScopeChoice(null, span.getKey()), span.getValue())));
        return rows;
    }

    boolean contains(ProfileEntry entry) {
        return workload != null
                ? workload.equals(entry.workload())
                : span.isEmpty() || entry.spans().contains(span);
    }

    String name() {
        return workload != null ? workload.name() : span.isEmpty() ? "Whole program" : span;
    }

    /** For a heading, as in "Threads http-*". */
    String title() {
        if (workload == null) {
            return span.isEmpty() ? name() : "Inside " + span;
        }
        return workload.kind() != Workload.Kind.THREAD ? name() : "Thread " + name() + ", outside spans";
    }

    Ikon icon() {
        if (workload == null) {
            return span.isEmpty() ? Feather.BOX : Feather.CORNER_DOWN_RIGHT;
        }
        return switch (workload.kind()) {
            case ROUTE -> Feather.GLOBE;
            case SPAN -> Feather.CLOCK;
            case THREAD -> Feather.CPU;
        };
    }
}
