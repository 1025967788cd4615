package dev.telltale.internal.ui.threads;

import dev.telltale.internal.client.profile.Libraries;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import dev.telltale.internal.ui.widget.DetailContent;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Describes one thread, with its stack and that of the thread that it waits for. */
final class ThreadDetails {
    private static final int MAX_LIBRARY_NAMES = 2;

    private ThreadDetails() {}

    /** @param alike how many other threads are in its group */
    static DetailContent of(ThreadSnapshot thread, int alike, @Nullable ThreadSnapshot holder, boolean allFrames) {
        DetailContent content = new DetailContent()
                .title(thread.name() + (thread.virtual() ? " (virtual)" : ""))
                .note(ThreadRow.state(thread)
                        + (thread.span().isEmpty() ? "" : " in " + thread.span())
                        + (alike == 0 ? "" : ", like " + DisplayFormats.count(alike, "other thread")))
                .pair("waits for", thread.lock())
                .pair("held by", thread.owner() + (holder == null ? "" : ", which is " + doing(holder)))
                .code("Stack", lines(thread.stack(), allFrames));
        return holder == null ? content : content.code("Stack of the holder", lines(holder.stack(), allFrames));
    }

    /** The innermost frame first. Folding keeps that frame, the application's, and the calls that they make. */
    static List<String> lines(CallStack stack, boolean allFrames) {
        List<CodeLocation> frames = stack.frames();
        int site = stack.depth() - stack.toSite().depth();
        List<String> lines = new ArrayList<>();
        List<CodeLocation> folded = new ArrayList<>();
        for (int i = 0; i < frames.size(); i++) {
            if (allFrames
                    || i == 0
                    || i == site
                    || i == site - 1
                    || frames.get(i).isApplication()) {
                fold(folded, lines);
                lines.add(frames.get(i).toString());
            } else {
                folded.add(frames.get(i));
            }
        }
        fold(folded, lines);
        return lines;
    }

    private static String doing(ThreadSnapshot holder) {
        CallStack site = holder.stack().toSite();
        return ThreadRow.state(holder)
                + (site.isEmpty() ? "" : " in " + site.top().shortText());
    }

    /** Moves frames to the lines, as one line. */
    private static void fold(List<CodeLocation> frames, List<String> lines) {
        if (frames.size() == 1) {
            lines.add(frames.get(0).toString());
        } else if (!frames.isEmpty()) {
            List<String> libraries =
                    frames.stream().map(Libraries::of).distinct().toList();
            lines.add("\u2026 " + frames.size() + " frames in "
                    + String.join(", ", libraries.subList(0, Math.min(MAX_LIBRARY_NAMES, libraries.size())))
                    + (libraries.size() > MAX_LIBRARY_NAMES ? ", \u2026" : ""));
        }
        frames.clear();
    }
}
