package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.findings.Diagnosis;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.view.ResultView;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code doctor} would say of a run that has ended. */
public final class EndedRunFindings {
    private EndedRunFindings() {}

    /**
     * @param withThreads whether to include what threads did outside any request, job or test
     * @param recording the file that the suggested commands open; null if there is none
     */
    public static ResultView of(Model model, boolean withThreads, @Nullable Path recording, CommandContext context) {
        Diagnosis diagnosis = new Doctor(model).diagnose(Filter.ALL);
        if (!withThreads) {
            diagnosis = new Diagnosis(
                    diagnosis.findings().stream()
                            .filter(finding -> !finding.route().isEmpty())
                            .toList(),
                    diagnosis.breakdowns().stream()
                            .filter(breakdown -> breakdown.workload().kind() != Workload.Kind.THREAD)
                            .toList(),
                    diagnosis.evidence(),
                    diagnosis.usage(),
                    diagnosis.samples());
            if (diagnosis.breakdowns().isEmpty()) {
                return ResultView.of(
                        List.of(),
                        layout -> List.of(Line.of("No test, request or job ran in it, so there is nothing to judge.")));
            }
        }
        MutedFindings.Contents mutes = MutedFindings.ofUser().read();
        mutes.warnings().forEach(context::warn);
        List<Finding> shown = diagnosis.findings().stream()
                .filter(finding -> !mutes.hides(finding))
                .toList();
        return new FindingsView(
                shown,
                new Verdict(diagnosis, shown.size(), true, model.totals(), false, false),
                recording == null ? NextCommand.NONE : new NextCommand(true, false, List.of(recording.toString())),
                model,
                context.session().sources());
    }
}
