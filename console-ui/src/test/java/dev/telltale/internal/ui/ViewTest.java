package dev.telltale.internal.ui;

import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.source.SourceFinder;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.SavedLayout;
import dev.telltale.internal.ui.view.Theme;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.view.ViewHost;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javafx.scene.Scene;
import javafx.scene.layout.StackPane;
import javafx.stage.Stage;

/** One view alone, watching this JVM, in the room that the smallest window leaves it. */
public abstract class ViewTest<V extends DashboardView<?>> extends UiTest implements ViewHost {
    protected final Workspace workspace = new Workspace();
    protected final List<NavigationTarget> visited = new CopyOnWriteArrayList<>();
    protected final List<String> messages = new CopyOnWriteArrayList<>();
    protected final SourceFinder sources = new SourceFinder();
    protected ViewContext shell;
    protected V view;

    protected abstract V create(ViewContext shell);

    @Override
    public void init() throws Exception {
        workspace.add(thisProgram());
    }

    @Override
    public void start(Stage stage) {
        shell = new ViewContext(workspace, new SavedLayout(), noMutes(), this);
        view = create(shell);
        Scene scene = new Scene(new StackPane(view.node()), 1100, 600);
        Theme.LIGHT.apply(scene);
        stage.setScene(scene);
        stage.sizeToScene();
        stage.show();
        shell.activate(view);
    }

    @Override
    public void stop() {
        shell.close();
        workspace.close();
    }

    @Override
    public void go(NavigationTarget place) {
        visited.add(place);
    }

    @Override
    public SourceFinder sources() {
        return sources;
    }

    @Override
    public void tell(String message) {
        messages.add(message);
    }

    @Override
    public void fail(String message) {
        messages.add(message);
    }

    @Override
    public void chooseBaseline() {
        messages.add("choose a baseline");
    }
}
