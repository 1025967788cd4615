package dev.telltale.internal.ui.findings;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.settings.Mute;
import dev.telltale.internal.ui.view.ViewContext;
import java.util.ArrayList;
import java.util.List;

/** Mutes and unmutes findings, in the list that all consoles share. The next status shows the change. */
final class MuteActions {
    private MuteActions() {}

    /** What muting this finding would hide, as in "Sleeping at Poller.java:31". */
    static String reach(Finding finding) {
        Mute mute = Mute.of(finding);
        String title = "\"" + finding.rule().title() + "\"";
        return mute.file().isEmpty()
                ? title + " everywhere"
                : title + " at " + mute.file() + (mute.line() == 0 ? "" : ":" + mute.line());
    }

    static void mute(ViewContext context, Finding finding) {
        context.background(
                () -> context.mutes().add(Mute.of(finding)),
                added ->
                        context.host().tell("Muted " + reach(finding) + ". You can unmute it at the end of Findings."));
    }

    /** Removes every mute that hides the finding, also a wider one. */
    static void unmute(ViewContext context, Finding finding) {
        context.background(
                () -> {
                    List<String> removed = new ArrayList<>();
                    for (Mute mute : context.mutes().read().mutes()) {
                        if (mute.hides(finding) && context.mutes().remove(mute)) {
                            removed.add(mute.toString());
                        }
                    }
                    return removed;
                },
                removed -> context.host()
                        .tell(
                                removed.isEmpty()
                                        ? "It is not muted."
                                        : "Unmuted " + String.join(" and ", removed) + "."));
    }
}
