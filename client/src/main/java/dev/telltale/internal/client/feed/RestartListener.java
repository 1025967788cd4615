package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.model.Model;

/** Is told of each restart in a {@link Workspace}, on a background thread. */
public interface RestartListener {
    /** @param ended the model of the run before. Nothing feeds it any more */
    void restarted(Restart restart, Model ended);
}
