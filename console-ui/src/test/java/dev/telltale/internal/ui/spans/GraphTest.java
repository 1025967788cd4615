package dev.telltale.internal.ui.spans;

import static dev.telltale.internal.ui.spans.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.ui.spans.flame.Viewport;
import dev.telltale.internal.ui.view.Baseline;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.Theme;
import java.util.List;
import java.util.stream.IntStream;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.image.WritableImage;
import javafx.scene.input.Clipboard;
import javafx.scene.input.KeyCode;
import javafx.scene.input.ScrollEvent;
import javafx.scene.paint.Color;
import org.junit.jupiter.api.Test;

class GraphTest extends SpansTest {
    private static final int RULER_PIXELS = 22;

    @Test
    void theMouseDescribesSelectsFitsZoomsAndPans() {
        showCheckout();
        moveTo(at(70, 1, 10));
        eventually(() -> assertThat(texts("#spans-tooltip")).contains("charge", "cents: 250"));
        moveTo(at(60, 1, 20));
        eventually(() -> assertThat(texts("#spans-tooltip")).contains("retry", "attempt=2"));
        clickOn(at(20, 1, 10));
        detailsShow("reserve");

        doubleClickOn(at(70, 1, 10));
        eventually(() -> assertThat(viewport().widthUnits()).isBetween(40.0 * MS, 42.0 * MS));
        turnWheelUp(at(70, 1, 10));
        eventually(() -> assertThat(viewport().widthUnits()).isLessThan(39.0 * MS));
        double left = onUi(() -> viewport().leftUnits());
        drag(at(70, 1, 10)).dropBy(120, 0);
        eventually(() -> assertThat(viewport().leftUnits()).isLessThan(left - MS));
        clickOn("#spans-fit");
        eventually(() -> assertThat(viewport().showsAll()).isTrue());

        drag("#spans-minimap").dropBy(150, 0);
        eventually(() -> assertThat(viewport().leftUnits()).isBetween(49.0 * MS, 51.0 * MS));
    }

    @Test
    void theKeyboardWalksTheTreeFindsAndCopies() {
        showCheckout();
        interact(() -> graph().requestFocus());
        type(KeyCode.DOWN, KeyCode.RIGHT, KeyCode.ENTER);
        detailsShow("charge");
        eventually(() -> assertThat(viewport().showsAll()).isFalse());
        push(KeyCode.SHORTCUT, KeyCode.C);
        eventually(() -> assertThat(Clipboard.getSystemClipboard().getString()).contains("charge", "cents = 250"));
        assertThat(onUi(() -> graph().getAccessibleText())).isEqualTo("charge, 40.0 ms");

        interact(view::find);
        write("serve");
        type(KeyCode.ENTER);
        detailsShow("reserve");
        eventually(() -> assertThat(texts("#spans-found")).containsExactly("1 of 1"));
        eventually(() -> assertThat(viewport().leftUnits()).isLessThan(20.0 * MS));
    }

    @Test
    void aRunningTraceKeepsItsSelectionAndZoomUntilItHasEnded() {
        long root = script.begin(0, "import", 0);
        script.span(root, "parse", 100, 600);
        arrive(2_000);
        detailsShow("import");
        doubleClickOn(at(300, 1, 10));
        detailsShow("parse");
        double width = onUi(() -> viewport().widthUnits());

        script.span(root, "store", 2_000, 2_900);
        script.end(root, 0, "import", 0, 3_000);
        arrive(5_000);
        eventually(() -> assertThat(graph().flame().item(0).figure()).isEqualTo("3.00 s"));
        detailsShow("parse");
        assertThat(onUi(() -> viewport().widthUnits())).isEqualTo(width).isLessThan(600.0 * MS);
    }

    @Test
    void jumpingToASpanBringsItIntoViewHoweverDeepAndNarrow() {
        Script elsewhere = new Script();
        long parent = 0;
        for (int i = 0; i < 200; i++) {
            parent = elsewhere.span(parent, "level", 0, 100_000);
        }
        long needle = elsewhere.span(parent, "needle", 70_000, 70_001);
        goTo(new NavigationTarget.Span(elsewhere.trace(), needle));

        detailsShow("needle");
        eventually(() -> {
            assertThat(viewport().y(graph().flame().level(graph().selected())))
                    .isBetween(0.0, viewport().height() - 24);
            assertThat(viewport().widthUnits()).isEqualTo(20.0 * MS);
        });
    }

    @Test
    void oneFailureAmongThousandsOfSpansIsDrawnInBothThemes() {
        long root = script.span(0, "batch", 0, 5_000);
        for (int i = 0; i < 5_000; i++) {
            if (i == 1_000) {
                script.failed(root, "item", i, i + 1);
            } else {
                script.span(root, "item", i, i + 1);
            }
        }
        arrive(9_000);
        detailsShow("Bank.java:12");
        clickOn(at(4_000, 0, 10));
        detailsShow("batch");

        for (Theme theme : Theme.values()) {
            interact(() -> theme.apply(graph().getScene()));
            eventually(() -> {
                WritableImage image = canvas().snapshot(null, null);
                int y = RULER_PIXELS + 2 * Viewport.BOX_PIXELS + 6;
                List<Integer> red = IntStream.range(0, (int) image.getWidth())
                        .filter(x -> isRed(image.getPixelReader().getColor(x, y)))
                        .boxed()
                        .toList();
                assertThat(red).hasSize(3).startsWith((int) viewport().x(1_000.0 * MS));
                assertThat(image.getPixelReader().getColor(20, y + 60).getBrightness() < 0.5)
                        .isEqualTo(theme == Theme.DARK);
            });
        }
    }

    @Test
    void mergedAndTableAddTracesUpAndLeadBackToThem() {
        script.span(script.span(0, "refund", 200, 230), "charge", 200, 220);
        script.span(script.span(0, "checkout", 300, 400), "charge", 300, 350);
        showCheckout();
        clickOn("#spans-show-merged");
        detailsShow("checkout", "calls", "2");

        clickOn("#spans-show-table");
        eventually(() -> assertThat(texts("#spans-table")).contains("110 ms  (48%)"));
        eventually(() -> assertThat(texts("#spans-callers")).contains("checkout", "90.0 ms  (82%)", "refund"));
        doubleClickOn(
                onUi(() -> from(lookup("#spans-callers")).lookup("checkout").<Node>query()));
        eventually(() -> assertThat(texts("#spans-callees")).contains("charge", "reserve"));
        doubleClickOn(onUi(() -> from(lookup("#spans-table")).lookup("refund").<Node>query()));
        listShows("refund");
        detailsShow("refund");
    }

    @Test
    void compareAsksForABaselineAndThenDrawsTheChange() {
        showCheckout();
        clickOn("#spans-show-compare");
        eventually(() -> assertThat(texts(".empty-state")).contains("Nothing to compare with"));
        clickOn("Choose a recording\u2026");
        assertThat(messages).containsExactly("choose a baseline");

        Script before = new Script();
        before.span(0, "checkout", 0, 80);
        interact(() -> shell.baseline().set(new Baseline("monday", before.finish())));
        eventually(() -> assertThat(texts("#spans-detail")).anyMatch(text -> text.startsWith("+25%")));
    }

    private void showCheckout() {
        long root = script.span(0, "checkout", 1_000, 1_100);
        script.span(root, "reserve", 1_010, 1_030);
        script.event(script.span(root, "charge", 1_050, 1_090, "cents", 250), "retry", 1_060, "attempt", 2);
        arrive(5_000);
        detailsShow("checkout");
    }

    /** The headless robot's wheel turns the wrong way, and by one pixel where a real one turns by forty. */
    private void turnWheelUp(Point2D screen) {
        interact(() -> {
            Point2D point = canvas().localToScene(canvas().screenToLocal(screen));
            canvas().fireEvent(new ScrollEvent(
                    ScrollEvent.SCROLL,
                    point.getX(),
                    point.getY(),
                    0,
                    0,
                    false,
                    false,
                    false,
                    false,
                    false,
                    false,
                    0,
                    40,
                    0,
                    40,
                    ScrollEvent.HorizontalTextScrollUnits.NONE,
                    0,
                    ScrollEvent.VerticalTextScrollUnits.NONE,
                    0,
                    0,
                    null));
        });
    }

    private Viewport viewport() {
        return graph().viewport();
    }

    private Node canvas() {
        return lookup("#spans-canvas").query();
    }

    private Point2D at(long millis, int row, int pixelsDown) {
        return onUi(() -> {
            graph().getScene().getRoot().layout();
            return canvas().localToScreen(
                            viewport().x((double) (millis * MS)),
                            RULER_PIXELS + row * Viewport.BOX_PIXELS + pixelsDown);
        });
    }

    private static boolean isRed(Color color) {
        return color.getRed() > 0.7 && color.getGreen() < 0.3;
    }
}
