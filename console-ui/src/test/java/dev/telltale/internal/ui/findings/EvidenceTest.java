package dev.telltale.internal.ui.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.settings.Mute;
import dev.telltale.internal.ui.ViewTest;
import dev.telltale.internal.ui.spans.Script;
import dev.telltale.internal.ui.view.ViewContext;
import org.junit.jupiter.api.Test;

class EvidenceTest extends ViewTest<FindingsPage> {
    private final Script script = new Script(workspace.model());

    @Override
    public void init() {}

    @Override
    protected FindingsPage create(ViewContext shell) {
        return new FindingsPage(shell);
    }

    @Test
    void aProgramIsCalledHealthyOnlyOnceThereIsEnoughToJudge() throws ClientException {
        eventually(() -> assertThat(texts("#findings-column"))
                .contains("Too little to judge")
                .doesNotContain("Nothing stands out"));

        shell.mutes().add(new Mute(FindingRule.UNDECLARED_EVENT, "", 0));
        for (int i = 0; i < 20; i++) {
            script.span(0, "job", 10L * i, 10L * i + 1);
        }
        script.tick(2_000);

        eventually(() -> assertThat(texts("#findings-column"))
                .contains("Nothing else stands out", "Show 1 muted finding")
                .doesNotContain("Too little to judge"));
    }
}
