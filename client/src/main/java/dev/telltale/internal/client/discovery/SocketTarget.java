package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.feed.RestartSearch;
import java.nio.file.Path;
import java.util.Optional;

/** A socket that the user named, usually one forwarded from another machine or mounted from a container. */
record SocketTarget(Path socket) implements LiveTarget {
    @Override
    public String label() {
        return String.valueOf(socket.getFileName());
    }

    @Override
    public Path reach() {
        return socket;
    }

    @Override
    public void loadAgent(long pid) throws ClientException, InterruptedException {
        Attacher.supply(pid, socket);
    }

    @Override
    public RestartSearch searchForRestart(RestartSearch.Ending ending) {
        return () -> Optional.of(socket);
    }
}
