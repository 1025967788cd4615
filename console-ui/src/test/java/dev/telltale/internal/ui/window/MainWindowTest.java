package dev.telltale.internal.ui.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import java.time.Duration;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.ComboBox;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.Region;
import javafx.scene.paint.Color;
import org.junit.jupiter.api.Test;

class MainWindowTest extends WindowTest {
    @Test
    void everyViewHasAKeyFitsTheSmallestWindowAndNamesItsControls() {
        Telltale.span("window.work").record(Duration.ofMillis(2));
        expect("#live-table", "window.work");
        // A finding about this JVM could move the switch away from under a click.
        interact(((ButtonBase) await("#to-routes"))::fire);
        expect("#overview-routes", "window.work");
        for (Page page : Page.withTabs()) {
            shortcut(KeyCode.valueOf("DIGIT" + page.digit()));
            await("#tab-" + page.key() + ":current");
            eventually(() -> {
                for (Node control : lookup(MainWindowTest::isControl).queryAll()) {
                    String label = control instanceof ButtonBase button && control.getAccessibleText() == null
                            ? button.getText()
                            : control.getAccessibleText();
                    assertThat(label).as("the label of %s in %s", control, page).isNotBlank();
                    assertThat(control.localToScene(control.getLayoutBounds()).getMaxX())
                            .as("the right edge of %s in %s", control, page)
                            .isLessThanOrEqualTo(1100);
                }
            });
        }
        push(KeyCode.F1);
        expect("#shortcuts", "Methods", "Pause or resume the view", "Save a recording");
        push(KeyCode.ESCAPE);
        eventually(() -> assertThat(lookup("#shortcuts").queryAll()).isEmpty());
    }

    @Test
    void theThemeAndADraggedDividerAreRemembered() {
        assertThat(onUi(this::brightness)).isLessThan(0.2);
        click("#theme");
        eventually(() -> assertThat(brightness()).isGreaterThan(0.9));
        assertThat(layout.text("theme", "")).isEqualTo("light");

        click("#tab-handlers");
        drag(await("#content .split-pane-divider")).dropBy(-220, 0);
        assertThat(layout.number("handlers.split", 0, 1, 1)).isBetween(0.4, 0.44);
    }

    private double brightness() {
        Region root = (Region) stage.getScene().getRoot();
        return ((Color) root.getBackground().getFills().get(0).getFill()).getBrightness();
    }

    private static boolean isControl(Node node) {
        return isShowing(node)
                && (node instanceof ButtonBase
                        || node instanceof TextField
                        || node instanceof TableView
                        || node instanceof ComboBox);
    }
}
