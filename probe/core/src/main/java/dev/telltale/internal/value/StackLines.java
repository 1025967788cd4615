package dev.telltale.internal.value;

import dev.telltale.internal.protocol.sample.KnownLibraries;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stack trace as lines, bounded so that it fits into a record. The lines are made on first use, because most handlers
 * never read them.
 */
final class StackLines extends AbstractList<String> {
    private static final int MAX_CAUSES = 4;
    private static final int TEXT_FOR_FIRST = 4_000;
    private static final int TEXT_FOR_CAUSE = 1_000;
    private static final int MAX_LINE = 300;

    private final Throwable thrown;
    private volatile @Nullable List<String> lines;

    StackLines(Throwable thrown) {
        this.thrown = thrown;
    }

    @Override
    public String get(int index) {
        return lines().get(index);
    }

    @Override
    public int size() {
        return lines().size();
    }

    private List<String> lines() {
        List<String> made = lines;
        if (made == null) {
            made = new ArrayList<>();
            addFrames(made, thrown, TEXT_FOR_FIRST);
            Throwable cause = Throwables.cause(thrown);
            for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = Throwables.cause(cause)) {
                made.add(Values.clip("Caused by: " + Throwables.summary(cause), MAX_LINE));
                addFrames(made, cause, TEXT_FOR_CAUSE);
            }
            lines = made;
        }
        return made;
    }

    /** The last quarter of the room is kept for the application's frames, which may lie below many of a library. */
    private static void addFrames(List<String> lines, Throwable thrown, int room) {
        int textLeft = room;
        int skipped = 0;
        for (StackTraceElement frame : Throwables.frames(thrown)) {
            String type = frame.getClassName();
            if (textLeft <= 0
                    || (textLeft <= room / 4 && (KnownLibraries.contains(type) || KnownLibraries.isJdk(type)))) {
                skipped++;
            } else if (!type.startsWith("dev.telltale.internal.span.")) {
                if (skipped > 0) {
                    lines.add("... " + skipped + " more");
                    skipped = 0;
                }
                String line = Values.clip(frame.toString(), MAX_LINE);
                lines.add(line);
                textLeft -= line.length();
            }
        }
        if (skipped > 0) {
            lines.add("... " + skipped + " more");
        }
    }
}
