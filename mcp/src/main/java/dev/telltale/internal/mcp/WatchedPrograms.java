package dev.telltale.internal.mcp;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.command.UsageException;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/** A session for each program that the assistant has asked about, so that watching goes on between calls. */
final class WatchedPrograms implements AutoCloseable {
    /** Each has a model of its own in memory. One more ends the watch of the one that was used longest ago. */
    private static final int MAX_PROGRAMS = 4;

    private final Session start;

    /** The most recently used comes first. */
    private final Deque<Watched> watched = new ConcurrentLinkedDeque<>();

    /** @param names what the assistant has called it. A pid stays good after the program has restarted */
    private record Watched(Session session, Set<String> names) {}

    WatchedPrograms(Session start) {
        this.start = start;
    }

    /** @param name empty for the program of the last call, or else the one that {@code -t} named */
    Session sessionFor(String name) throws ClientException, InterruptedException {
        Watched found = name.isEmpty() ? watched.peekFirst() : findByName(name);
        if (found == null) {
            String wanted = name.isEmpty() ? defaultName() : name;
            Target target = start.resolve(List.of(wanted)).get(0);
            found = findByTarget(target);
            found = found != null ? found : watch(target);
            if (target.isLive()) {
                found.names().add(wanted);
            }
        }
        watched.remove(found);
        watched.addFirst(found);
        if (watched.size() > MAX_PROGRAMS) {
            watched.removeLast().session().close();
        }
        return found.session();
    }

    @Override
    public void close() {
        for (Watched each = watched.poll(); each != null; each = watched.poll()) {
            each.session().close();
        }
    }

    private String defaultName() throws UsageException {
        if (start.wanted().isEmpty()) {
            throw new UsageException(
                    "Name the program in the parameter \"program\". The tool list_programs gives the pids.");
        }
        return start.wanted().get(0);
    }

    private @Nullable Watched findByName(String name) {
        return watched.stream()
                .filter(each -> each.names().contains(name))
                .findFirst()
                .orElse(null);
    }

    /** A file is read anew when it is named, since it may have been written again. */
    private @Nullable Watched findByTarget(Target target) throws ClientException, InterruptedException {
        for (Watched each : List.copyOf(watched)) {
            List<Feed> feeds = each.session().current().map(Workspace::feeds).orElse(List.of());
            if (Session.contains(feeds.stream().map(Feed::target).toList(), target)) {
                if (target.isLive()) {
                    return each;
                }
                watched.remove(each);
                each.session().close();
            }
        }
        return null;
    }

    private Watched watch(Target target) throws ClientException, InterruptedException {
        Session session = new Session(start.discovery());
        session.makeConsole();
        if (!start.mayInstrument()) {
            session.forbidInstrumenting();
        }
        session.connect(List.of(target));
        return new Watched(session, new HashSet<>());
    }
}
