package dev.telltale.internal.ui.window;

import dev.telltale.internal.client.compare.RunHistory;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.ui.metrics.MetricHistory;
import java.util.List;

/** A workspace and the metric history that is collected from its start. Opening one blocks. */
public record OpenWorkspace(Workspace workspace, MetricHistory metrics) {
    /** With no targets, the window shows its picker. */
    public static OpenWorkspace of(List<Target> targets) throws ClientException, InterruptedException {
        OpenWorkspace opened = adopt(new Workspace());
        try {
            for (Target target : targets) {
                opened.workspace.add(target);
            }
        } catch (ClientException | InterruptedException e) {
            opened.workspace.close();
            throw e;
        }
        return opened;
    }

    static OpenWorkspace adopt(Workspace workspace) {
        RunHistory.of(workspace);
        return new OpenWorkspace(workspace, MetricHistory.of(workspace.model()));
    }
}
