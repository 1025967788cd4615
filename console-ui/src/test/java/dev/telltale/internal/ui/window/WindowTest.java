package dev.telltale.internal.ui.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.ui.UiTest;
import dev.telltale.internal.ui.view.SavedLayout;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import javafx.geometry.Bounds;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.control.Cell;
import javafx.scene.control.Labeled;
import javafx.scene.control.TableRow;
import javafx.scene.control.TextField;
import javafx.scene.input.Clipboard;
import javafx.scene.input.KeyCode;
import javafx.stage.Stage;
import org.testfx.robot.Motion;

/** The whole window at its smallest promised size, watching this JVM unless a test says otherwise. */
public abstract class WindowTest extends UiTest implements FileDialogs {
    protected SavedLayout layout = new SavedLayout();
    protected final MutedFindings mutes = noMutes();
    protected MainWindow window;
    protected Stage stage;

    /** What the user picks in the next file dialog. */
    protected volatile Path picked;

    protected OpenWorkspace opened;

    protected List<Target> targets() throws Exception {
        return List.of(thisProgram());
    }

    /** Most tests emit a few spans and look for their names, so they begin on that side of Live. */
    protected boolean startsOnRoutes() {
        return false;
    }

    @Override
    public void init() throws Exception {
        layout.put("width", 1100);
        layout.put("height", 700);
        opened = OpenWorkspace.of(targets());
    }

    @Override
    public void start(Stage primary) {
        stage = primary;
        window = new MainWindow(stage, new ProgramDiscovery(SOCKETS), layout, mutes, this, opened);
        window.showPage(startsOnRoutes() ? Page.LIVE : Page.NAMES);
        stage.sizeToScene();
        stage.show();
    }

    @Override
    public void stop() {
        window.close();
    }

    @Override
    public Optional<Path> open(String title) {
        return Optional.ofNullable(picked);
    }

    @Override
    public Optional<Path> save(String title, String suggestedName) {
        return Optional.ofNullable(picked);
    }

    /** Clicks the node with a selector, or else a label, once it is showing, enabled and at rest. */
    protected void click(String what) {
        Point2D[] centre = new Point2D[1];
        eventually(() -> {
            Point2D before = centre[0];
            Node node = find(what);
            Bounds bounds = node.localToScreen(node.getLayoutBounds());
            centre[0] = new Point2D(bounds.getCenterX(), bounds.getCenterY());
            assertThat(centre[0]).isEqualTo(before);
        });
        clickOn(centre[0], Motion.DIRECT);
    }

    protected Node await(String what) {
        Node[] found = new Node[1];
        eventually(() -> found[0] = find(what));
        return found[0];
    }

    private Node find(String what) {
        Predicate<Node> usable = node ->
                isShowing(node) && !node.isDisabled() && node.getLayoutBounds().getWidth() > 0;
        return (what.startsWith("#") || what.startsWith(".")
                        ? lookup(what)
                        : lookup((Node node) -> node instanceof Labeled labeled && what.equals(labeled.getText())))
                .match(usable)
                .query();
    }

    protected void fill(String selector, String text) {
        TextField field = (TextField) await(selector);
        interact(() -> {
            field.requestFocus();
            field.setText(text);
            field.end();
        });
    }

    protected void shortcut(KeyCode key) {
        push(KeyCode.SHORTCUT, key);
    }

    protected void expect(String selector, String... parts) {
        eventually(() -> assertThat(String.join("\n", texts(selector))).contains(parts));
    }

    /** The cells of the rows in view, top first. Call it on the UI thread. */
    protected List<List<String>> rows(String table) {
        return lookup(table + " .table-row-cell").<TableRow<?>>queryAll().stream()
                .filter(row -> !row.isEmpty() && isShowing(row))
                .sorted(Comparator.comparingInt(TableRow::getIndex))
                .map(row -> row.getChildrenUnmodifiable().stream()
                        .map(cell -> ((Cell<?>) cell).getText())
                        .toList())
                .toList();
    }

    protected List<String> column(String table, int index) {
        return rows(table).stream().map(row -> row.get(index)).toList();
    }

    protected String clipboard() {
        return onUi(() -> Clipboard.getSystemClipboard().getString());
    }
}
