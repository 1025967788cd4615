package dev.telltale.internal.ui.threads;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.summary.StackRow;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import dev.telltale.internal.ui.widget.DetailContent;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Describes one thread, with its stack and that of the thread that it waits for. */
final class ThreadDetails {

    private ThreadDetails() {}

    /** @param alike how many other threads are in its group */
    static DetailContent of(ThreadSnapshot thread, int alike, @Nullable ThreadSnapshot holder, boolean allFrames) {
        DetailContent content = new DetailContent()
                .title(thread.name() + (thread.virtual() ? " (virtual)" : ""))
                .note(ThreadRow.state(thread)
                        + (thread.span().isEmpty() ? "" : " in " + ShortNames.alone(thread.span()))
                        + (alike == 0 ? "" : ", like " + DisplayFormats.count(alike, "other thread")))
                .pair("waits for", thread.lock())
                .pair("held by", thread.owner() + (holder == null ? "" : ", which is " + doing(holder)));
        addStack(content, "Stack", thread.stack(), allFrames);
        if (holder != null) {
            addStack(content, "Stack of the holder", holder.stack(), allFrames);
        }
        return content;
    }

    private static void addStack(DetailContent content, String title, CallStack stack, boolean allFrames) {
        if (!stack.isEmpty()) {
            List<StackRow> rows = StackRow.of(stack);
            CallStack own = stack.toApplication();
            content.section(title).stack(allFrames ? rows : StackRow.fold(rows), own.isEmpty() ? null : own.top());
        }
    }

    private static String doing(ThreadSnapshot holder) {
        CallStack site = holder.stack().toSite();
        return ThreadRow.state(holder)
                + (site.isEmpty() ? "" : " in " + site.top().shortText());
    }
}
