package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.Locale;

/**
 * What has become of a finding.
 *
 * @param finding as the later run has it, if it does
 * @param reason why it cannot be judged yet; else empty
 */
public record FindingChange(Finding finding, State state, String reason) {
    /** In the order in which they are listed. */
    public enum State {
        GONE("Gone"),
        NEW("New"),
        REMAINS("Still there"),
        /** The later run does not have it, but could not have shown it yet. */
        UNKNOWN("Not judged yet");

        private final String label;

        State(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }

        /** The name that scripts see. */
        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public boolean isChanged() {
        return state == State.GONE || state == State.NEW;
    }

    /** Such as "Repeated call (N+1) in GET /orders, at Orders.lines(Orders.java:47)". It quotes the program. */
    public String text() {
        CodeLocation at = finding.at();
        Workload workload = finding.workload();
        return finding.rule().title() + " in "
                + ShortNames.alone(workload == null ? finding.subject() : workload.label())
                + (at == null ? "" : ", at " + at.shortText())
                + (reason.isEmpty() ? "" : ": " + reason);
    }
}
