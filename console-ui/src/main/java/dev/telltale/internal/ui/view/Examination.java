package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.findings.Diagnosis;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.settings.MutedFindings;
import java.util.List;

/**
 * The latest findings, divided by the user's mutes. Both lists are in the doctor's order.
 *
 * @param muteWarnings a sentence for each thing in the file of mutes that could not be used
 */
public record Examination(
        List<Finding> findings, List<Finding> muted, Diagnosis.Evidence evidence, List<String> muteWarnings) {
    static final Examination NONE = new Examination(List.of(), List.of(), Diagnosis.Evidence.TOO_LITTLE, List.of());

    static Examination of(List<Finding> all, Diagnosis.Evidence evidence, MutedFindings.Contents mutes) {
        return new Examination(
                all.stream().filter(finding -> !mutes.hides(finding)).toList(),
                all.stream().filter(mutes::hides).toList(),
                evidence,
                mutes.warnings());
    }
}
