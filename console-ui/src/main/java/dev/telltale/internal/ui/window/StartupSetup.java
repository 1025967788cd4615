package dev.telltale.internal.ui.window;

import dev.telltale.internal.client.event.LogNames;
import dev.telltale.internal.client.feed.AutoInstrumentation;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.ui.view.ProgramStatus;
import dev.telltale.internal.ui.view.ViewContext;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Keeps a newly opened program from showing an empty screen. It switches ready spans on, and proposes the table of
 * names for a program that has only plain events. Use it on the UI thread.
 */
final class StartupSetup {
    /** How long a program gets to send its first span or event. */
    private static final long PATIENCE_NANOS = 1_500_000_000;

    private static final long POLL_MILLIS = 100;

    private final ViewContext context;
    private final AutoInstrumentation.Policy policy;
    private final Consumer<Page> propose;
    private final Set<Feed> feeds = new HashSet<>();

    /** @param propose called with a view that has more to show than the routes */
    StartupSetup(ViewContext context, AutoInstrumentation.Policy policy, Consumer<Page> propose) {
        this.context = context;
        this.policy = policy;
        this.propose = propose;
    }

    /** For programs that are set up already, as they are after a restart. */
    void skip(List<Feed> known) {
        feeds.addAll(known);
    }

    /** Sets up each program and file that it has not seen before. A file is left until it has been read. */
    void update(ProgramStatus status) {
        for (ProgramStatus.Watched each : status.watched()) {
            if (each.status().phase() != Feed.Phase.READING && feeds.add(each.feed())) {
                context.background(
                        () -> AutoInstrumentation.apply(each.feed(), policy), outcome -> applied(each.feed(), outcome));
            }
        }
    }

    private void applied(Feed feed, AutoInstrumentation.Outcome outcome) {
        say(outcome);
        context.background(() -> firstView(feed, outcome.switchedOn()), page -> {
            if (page != Page.LIVE) {
                propose.accept(page);
                // Changing the view hides a notice.
                say(outcome);
            }
        });
    }

    private void say(AutoInstrumentation.Outcome outcome) {
        if (!outcome.warnings().isEmpty()) {
            context.host().fail((outcome.notice() + " " + String.join(" ", outcome.warnings())).strip());
        } else if (!outcome.notice().isEmpty()) {
            context.host().tell(outcome.notice());
        }
    }

    /** Runs in the background. */
    private Page firstView(Feed feed, boolean switchedOn) throws InterruptedException {
        Model model = context.workspace().model();
        boolean live = feed.target().isLive();
        if (live && !switchedOn && model.rows().stream().anyMatch(StatsRow::span)) {
            // It has spans of its own, which appear in Live once it is used.
            return Page.LIVE;
        }
        long end = System.nanoTime() + (live ? PATIENCE_NANOS : 0);
        while (System.nanoTime() - end < 0 && !hasSeen(model, true)) {
            Thread.sleep(POLL_MILLIS);
        }
        return !hasSeen(model, true) && hasSeen(model, false) ? Page.NAMES : Page.LIVE;
    }

    private static boolean hasSeen(Model model, boolean spans) {
        return model.rows().stream()
                .filter(row -> !LogNames.covers(row.name()))
                .anyMatch(row ->
                        row.count() > 0 && row.span() == spans && !row.name().startsWith("jvm."));
    }
}
