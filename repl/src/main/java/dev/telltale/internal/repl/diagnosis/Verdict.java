package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.findings.Diagnosis;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;

/**
 * The sentences that sum up a diagnosis.
 *
 * @param shown how many of its findings are not muted
 * @param mutedByList whether the stored list has muted any
 * @param running whether watching for longer is possible
 * @param filtered whether {@code --where} was given
 */
record Verdict(
        Diagnosis diagnosis, int shown, boolean mutedByList, StreamTotals totals, boolean running, boolean filtered) {
    int muted() {
        return diagnosis.findings().size() - shown;
    }

    /** Whether nothing was found only because there was too little to judge. */
    boolean isInconclusive() {
        return diagnosis.findings().isEmpty() && diagnosis.evidence() != Diagnosis.Evidence.ENOUGH;
    }

    Style style() {
        return isInconclusive() ? Style.WARNING : shown == 0 ? Style.GOOD : Style.STRONG;
    }

    /** `Backticks` mark what to type. */
    String text() {
        String time = TextFormats.duration(totals.nowNanos() - totals.sinceNanos());
        String seen = seen(time);
        if (!isInconclusive()) {
            String found =
                    shown > 0 ? TextFormats.count(shown, "finding") : muted() > 0 ? "No other findings" : "No findings";
            return shown == 0
                    ? (mutedText() + " " + found + " in " + seen + ".").strip()
                    : (found + " in " + seen + ". " + mutedText()).strip();
        } else if (filtered) {
            return "Too little passed the filter to judge, of " + seen + ". `describe NAME` lists the fields.";
        }
        String next = running ? " Give it work, and run `doctor` again or `doctor --for 30s`." : "";
        return diagnosis.evidence() == Diagnosis.Evidence.IDLE
                ? "There is nothing to judge: the program was idle for " + time + "." + next
                : "There is too little to judge: " + seen + "." + next;
    }

    private String seen(String time) {
        String samples = TextFormats.count(diagnosis.samples(), "sample");
        long events = totals.received() + totals.dropped();
        if (events == 0 && diagnosis.samples() > 0) {
            return samples + " over " + time;
        }
        return TextFormats.count(events, "event") + " over " + time
                + (diagnosis.samples() > 0 ? ", with " + samples : "");
    }

    private String mutedText() {
        return muted() == 0
                ? ""
                : TextFormats.count(muted(), shown > 0 ? "more finding" : "finding") + (muted() == 1 ? " is" : " are")
                        + " muted" + (mutedByList ? " (`mute` has the list)." : ".");
    }
}
