package dev.telltale.internal.ui.spans;

import static dev.telltale.internal.ui.spans.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Span;
import dev.telltale.Telltale;
import dev.telltale.internal.ui.view.NavigationTarget;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;

class TraceListTest extends SpansTest {
    @Test
    void aRealProgramsFailureOpensWithItsCauseAndStackTrace() throws Exception {
        eventually(() -> assertThat(texts(".empty-state")).contains("No spans yet"));
        workspace.add(thisProgram());
        try (Span span = Telltale.span("spansview.pay").with("cents", 250).start()) {
            span.fail(new IllegalStateException("no funds"));
        }
        goTo(NavigationTarget.Traces.of("spansview.pay"));

        eventually(() -> assertThat(texts("#page-detail")).contains("IllegalStateException: no funds"));
        clickOn("#spans-show-selection");
        detailsShow("spansview.pay", "Failed: java.lang.IllegalStateException: no funds", "cents", "250");
        eventually(() -> assertThat(texts("#spans-detail")).anyMatch(text -> text.contains("TraceListTest.java")));
    }

    @Test
    void eachOrderListsItsTracesAndOpensWhatIsWrongWithTheFirst() {
        long loop = script.span(0, "loop", 0, 50);
        for (int i = 0; i < 10; i++) {
            script.span(loop, "db.query", i, i + 1);
        }
        script.failed(script.failed(0, "pay", 100, 110), "bank", 101, 109);
        script.span(999, "stray", 200, 400);
        script.begin(0, "stuck", 300);
        arrive(5_000);
        listShows("stuck", "stray", "pay", "loop");
        eventually(() -> assertThat(texts("#spans-list")).contains("running", "orphan", "failed", "10 \u00d7 query"));

        clickOn("#spans-show-slowest");
        listShows("stuck", "stray", "loop", "pay");
        clickOn("#spans-show-failed");
        listShows("pay");
        detailsShow("bank", "Bank.java:12");
        clickOn("#spans-show-repeats");
        listShows("loop");
        detailsShow("10 \u00d7 db.query");
        clickOn("#spans-show-running");
        listShows("stuck");
        detailsShow("stuck", "Still running when last seen. Its duration is the time so far.");
        clickOn("#spans-show-orphans");
        listShows("stray");
    }

    @Test
    void filterMatchesAnySpanAndABadOneSaysWhyAndChangesNothing() {
        script.span(script.span(0, "one", 0, 50), "query", 0, 20, "table", "orders");
        script.span(script.span(0, "two", 100, 150), "query", 100, 120, "table", "users");
        arrive(5_000);

        clickOn("#spans-filter").write("table=orders");
        listShows("one");
        detailsShow("query", "orders");
        write(")");
        eventually(() -> assertThat(texts("#spans-filter-error"))
                .singleElement()
                .asString()
                .startsWith("At character 13: "));
        listShows("one");
        type(KeyCode.ESCAPE);
        listShows("two", "one");
    }

    @Test
    void aHistogramBarNarrowsToItsRangeUntilTheChipIsClicked() {
        for (int millis : new int[] {9, 10, 19, 20}) {
            script.span(script.span(0, "took" + millis, millis, 100), "query", millis, 2L * millis);
        }
        arrive(5_000);

        goTo(new NavigationTarget.Traces("query", 10 * MS, 20 * MS, false));
        listShows("took19", "took10");
        detailsShow("query");
        clickOn("query, 10.0 ms to 20.0 ms");
        listShows("took9", "took10", "took19", "took20");
    }

    @Test
    void aPickedListStandsStillAndOffersWhatIsNew() {
        script.span(0, "first", 0, 10);
        script.span(0, "second", 20, 30);
        arrive(1_000);
        listShows("second", "first");
        clickOn("first");
        detailsShow("first");

        script.span(0, "third", 1_000, 1_010);
        arrive(2_000);
        eventually(() -> assertThat(texts("#spans-newer")).contains("Show 1 new"));
        listShows("second", "first");
        detailsShow("first");
        clickOn("#spans-newer");
        listShows("third", "second", "first");
        detailsShow("third");
    }

    @Test
    void theOpenTraceIsNeverPushedOutOfSight() {
        script.span(0, "early", 0, 1);
        arrive(1_000);
        detailsShow("early");
        for (int i = 1; i <= 30; i++) {
            script.span(0, "burst" + i, 1_000 + i, 1_100);
        }
        arrive(2_000);
        detailsShow("burst30");

        for (int i = 1; i <= 30; i++) {
            script.span(0, "later", 2_000 + i, 2_100);
        }
        arrive(3_000);
        eventually(() -> assertThat(texts("#spans-newer")).contains("Show 30 new"));
        assertThat(onUi(() -> list().getSelectionModel().getSelectedIndex())).isZero();
    }

    @Test
    void aTraceThatIsJumpedToIsScrolledIntoSightAndStaysThere() {
        long target = script.span(0, "target", 20, 21);
        long stuck = script.begin(0, "stuck", 500);
        for (int i = 0; i < 300; i++) {
            script.span(0, "other" + i % 5, i, i + 1);
        }
        arrive(5_000);
        goTo(new NavigationTarget.Span(workspace.model().traceOf(target).orElseThrow(), target));
        eventually(() -> assertThat(texts("#spans-list")).contains("target"));

        script.end(stuck, 0, "stuck", 500, 5_000);
        script.span(0, "late", 5_000, 5_001);
        arrive(9_000);
        eventually(() -> assertThat(texts("#spans-newer")).contains("Show 1 new"));
        assertThat(onUi(() -> texts("#spans-list"))).contains("target");
    }

    @Test
    void whilePausedTheControlsWorkOnWhatWasThere() {
        script.span(0, "slow", 0, 90);
        script.span(0, "quick", 100, 110);
        arrive(1_000);
        listShows("quick", "slow");
        interact(() -> shell.paused().set(true));
        awaitMoment(shell);
        script.span(0, "unseen", 1_000, 1_500);
        arrive(3_000);

        clickOn("#spans-show-slowest");
        listShows("slow", "quick");
        interact(() -> shell.paused().set(false));
        listShows("unseen", "slow", "quick");
    }
}
