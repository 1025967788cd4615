package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.event.Source;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Takes {@link Vitals}, on one background thread at a time. */
final class VitalsReader {
    private static final long MIN_EXAMINATION_GAP_NANOS = 900_000_000;

    /** An examination reads every retained trace, and may have a twentieth of one processor. */
    private static final int REST_PER_WORK = 20;

    private final Workspace workspace;
    private final Doctor doctor;
    private final Map<Feed, Source> sources = new HashMap<>();
    private List<Finding> findings = List.of();
    private long nextExaminationNanos = System.nanoTime();

    VitalsReader(Workspace workspace) {
        this.workspace = workspace;
        this.doctor = new Doctor(workspace.model());
    }

    Vitals read(boolean paused) {
        List<Vitals.Watched> watched = watched();
        long start = System.nanoTime();
        if (!paused && start - nextExaminationNanos >= 0) {
            findings = doctor.examine();
            nextExaminationNanos =
                    start + Math.max(MIN_EXAMINATION_GAP_NANOS, REST_PER_WORK * (System.nanoTime() - start));
        }
        return new Vitals(watched, workspace.model().totals(), findings);
    }

    /** Feeds and sources are both in the order of opening, and a restart replaces a source with one of its name. */
    private List<Vitals.Watched> watched() {
        List<Feed> feeds = workspace.feeds();
        List<Source> present = workspace.model().sources();
        List<Source> unclaimed = new ArrayList<>(present);
        unclaimed.removeAll(sources.values());
        List<Vitals.Watched> watched = new ArrayList<>();
        for (Feed feed : feeds) {
            Source known = sources.get(feed);
            if (known == null || !present.contains(known)) {
                String name = known == null ? feed.target().label() : known.name();
                unclaimed.stream()
                        .filter(source -> source.name().equals(name))
                        .findFirst()
                        .or(() -> unclaimed.stream().findFirst())
                        .ifPresent(source -> {
                            unclaimed.remove(source);
                            sources.put(feed, source);
                        });
            }
            watched.add(new Vitals.Watched(feed, feed.status(), sources.get(feed)));
        }
        return watched;
    }
}
