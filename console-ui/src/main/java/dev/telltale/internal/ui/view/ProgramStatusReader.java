package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.findings.Diagnosis;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Reads the {@link ProgramStatus}. Only one background thread may use it at a time. */
final class ProgramStatusReader {
    private static final long MIN_EXAMINATION_GAP_NANOS = 900_000_000;

    /** Keeps the findings fresh even if one examination was slow because the machine was busy. */
    private static final long MAX_EXAMINATION_GAP_NANOS = 5_000_000_000L;

    /** An examination reads every retained trace. This limits it to a twentieth of one processor. */
    private static final int REST_PER_WORK = 20;

    private final Workspace workspace;
    private final Doctor doctor;
    private final MutedFindings mutes;
    private List<Finding> findings = List.of();
    private Diagnosis.Evidence evidence = Diagnosis.Evidence.TOO_LITTLE;
    private long nextExaminationNanos = System.nanoTime();

    ProgramStatusReader(Workspace workspace, MutedFindings mutes) {
        this.mutes = mutes;
        this.workspace = workspace;
        this.doctor = new Doctor(workspace.model());
    }

    ProgramStatus read(boolean paused) {
        List<ProgramStatus.Watched> watched = watched();
        long start = System.nanoTime();
        if (!paused && start - nextExaminationNanos >= 0) {
            Diagnosis diagnosis = doctor.diagnose(Filter.ALL);
            findings = diagnosis.findings();
            evidence = diagnosis.evidence();
            long restNanos = Math.min(MAX_EXAMINATION_GAP_NANOS, REST_PER_WORK * (System.nanoTime() - start));
            nextExaminationNanos = start + Math.max(MIN_EXAMINATION_GAP_NANOS, restNanos);
        }
        return new ProgramStatus(watched, workspace.model().totals(), Examination.of(findings, evidence, mutes.read()));
    }

    /** A file is labelled with the first program that was read from it. */
    private List<ProgramStatus.Watched> watched() {
        List<Feed> feeds = workspace.feeds();
        Deque<ProgramRun> fromFiles = new ArrayDeque<>(workspace.model().sources());
        feeds.forEach(feed -> feed.source().ifPresent(fromFiles::remove));
        List<ProgramStatus.Watched> watched = new ArrayList<>();
        for (Feed feed : feeds) {
            ProgramRun source = feed.target().isLive() ? feed.source().orElse(null) : fromFiles.poll();
            watched.add(new ProgramStatus.Watched(feed, feed.status(), source));
        }
        return watched;
    }
}
