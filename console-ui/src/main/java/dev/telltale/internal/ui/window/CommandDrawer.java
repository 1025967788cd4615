package dev.telltale.internal.ui.window;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.ui.command.CommandPane;
import dev.telltale.internal.ui.view.SavedLayout;
import java.util.function.Consumer;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import org.jspecify.annotations.Nullable;

/** The views, with the command pane below them. The pane is made when it is first opened, because it loads the REPL. */
final class CommandDrawer extends SplitPane {
    private final SavedLayout layout;
    private final ProgramDiscovery discovery;
    private final Consumer<Workspace> onConnect;
    private @Nullable CommandPane pane;
    private @Nullable Workspace workspace;
    private boolean mayInstrument = true;

    CommandDrawer(Node views, SavedLayout layout, ProgramDiscovery discovery, Consumer<Workspace> onConnect) {
        super(views);
        this.layout = layout;
        this.discovery = discovery;
        this.onConnect = onConnect;
        setOrientation(Orientation.VERTICAL);
    }

    boolean isOpen() {
        return getItems().size() > 1;
    }

    void toggle() {
        if (isOpen()) {
            getItems().remove(1);
        } else {
            open().focus();
        }
        layout.put("commands", isOpen());
    }

    CommandPane open() {
        if (pane == null) {
            pane = new CommandPane(discovery, onConnect, this::toggle);
            pane.use(workspace);
            if (!mayInstrument) {
                pane.forbidInstrumenting();
            }
            setResizableWithParent(pane, false);
        }
        if (!isOpen()) {
            getItems().add(pane);
            layout.remember("commands.split", this, 0.62);
            applyCss();
        }
        return pane;
    }

    /** @param byCommand whether a command opened the workspace. That command may still be running */
    void use(Workspace next, boolean byCommand) {
        workspace = next;
        if (pane != null && !byCommand) {
            pane.cancel();
            pane.use(next);
        }
    }

    void forbidInstrumenting() {
        mayInstrument = false;
        if (pane != null) {
            pane.forbidInstrumenting();
        }
    }

    void close() {
        if (pane != null) {
            pane.close();
        }
    }
}
