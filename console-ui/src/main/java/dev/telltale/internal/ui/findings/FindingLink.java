package dev.telltale.internal.ui.findings;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.ui.view.NavigationTarget;
import java.util.Optional;

/**
 * Where a finding leads.
 *
 * @param text the words of the link
 */
record FindingLink(String text, NavigationTarget place) {
    static Optional<FindingLink> of(Finding finding) {
        Finding.Lead lead = finding.lead();
        if (lead instanceof Finding.InTrace at) {
            return link(
                    "the trace", new NavigationTarget.Span(at.trace(), at.span().id()));
        } else if (lead instanceof Finding.InProfile at) {
            return link("the profile", new NavigationTarget.Samples(at.workload(), finding.at()));
        } else if (lead instanceof Finding.InThreads) {
            return link("the threads", new NavigationTarget.Threads());
        } else if (lead instanceof Finding.AtHandler at) {
            return link("the handler", new NavigationTarget.Handler(at.id()));
        }
        return lead instanceof Finding.AtName at
                ? link("the name", new NavigationTarget.Name(at.name()))
                : Optional.empty();
    }

    private static Optional<FindingLink> link(String what, NavigationTarget place) {
        return Optional.of(new FindingLink("Show " + what + " \u2192", place));
    }
}
