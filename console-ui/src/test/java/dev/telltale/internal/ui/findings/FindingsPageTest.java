package dev.telltale.internal.ui.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.span.SpanHandle;
import dev.telltale.internal.ui.window.WindowTest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FindingsPageTest extends WindowTest {
    @AfterEach
    void detach() {
        Telltale.detach("findings-audit");
    }

    @Test
    void eachKindOfProblemIsOneClickFromTheFirstView() {
        for (int page = 0; page < 3; page++) {
            Telltale.span("findings.page").run(span -> {
                for (int id = 0; id < 30; id++) {
                    Telltale.span("findings.query")
                            .with("sql", "select * from items where id = " + id)
                            .run(query -> LockSupport.parkNanos(500_000));
                }
            });
        }
        // A tail must recur, so the calls end at chosen times, and not whenever this loop gets to them.
        SpanHandle pay = (SpanHandle) Telltale.span("findings.pay");
        long now = System.nanoTime();
        for (int i = 0; i < 300; i++) {
            long end = now - Duration.ofMillis(10L * (300 - i)).toNanos();
            pay.newSpan()
                    .startAsyncAt(end - Duration.ofMillis(i % 25 == 0 ? 900 : 5).toNanos())
                    .endAt(null, end);
        }
        Telltale.attach("findings-audit", "findings.placed", event -> {
            throw new IllegalStateException("the audit file is full");
        });
        Telltale.event("findings.placed").emit();
        expect("#finding-strip", "Repeated call (N+1)", "Slow tail", "Failed handler");

        click(".finding.repeated-child");
        expect("#toast", "30 times", "select * from items where id = ?");
        expect("#content", "findings.page");
        click("#tab-live");
        click(".finding.slow-tail");
        expect("#content", "findings.pay", "900 ms");
        push(KeyCode.ALT, KeyCode.LEFT);
        click(".finding.failed-handler");
        expect(
                ".detail-pane",
                "findings-audit",
                "the audit file is full",
                "findings.placed",
                "\nFindingsPageTest.lambda$");

        click("#tab-findings");
        expect("#findings", "Repeated call (N+1)", "with a join or an IN list", "Show the handler");
        eventually(() -> assertThat(texts("#findings-badge"))
                .containsExactly(
                        String.valueOf(lookup("#findings .finding").queryAll().size())));
        interact(() -> cards().get(0).requestFocus());
        push(KeyCode.DOWN);
        eventually(() -> assertThat(stage.getScene().getFocusOwner()).isSameAs(cards().get(1)));
    }

    private List<Node> cards() {
        return lookup("#findings").queryParent().getChildrenUnmodifiable();
    }
}
