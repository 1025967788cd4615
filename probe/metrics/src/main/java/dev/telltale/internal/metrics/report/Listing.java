package dev.telltale.internal.metrics.report;

import dev.telltale.EventBuilder;
import dev.telltale.EventType;
import dev.telltale.HandlerInfo;
import dev.telltale.Telltale;
import dev.telltale.internal.extension.Session;
import dev.telltale.internal.handler.Attachment;
import dev.telltale.internal.handler.Handlers;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A reporter's entry among the handlers. Each report emits {@code telltale.report.ID}, which is the entry's one event.
 * Detaching closes a console's reporter and pauses the program's own, as only the program may close that.
 */
public final class Listing {
    private final String id;
    private final boolean fromConsole;
    private final EventType event;
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable Job job;
    private volatile boolean listed;

    private Listing(String kind, boolean fromConsole) {
        this.fromConsole = fromConsole;
        id = freeId(kind, fromConsole);
        event = Telltale.event("telltale.report." + id).describe("One round of the reporter " + id);
    }

    public static synchronized Listing start(String kind, Function<Listing, Job> starter) {
        Listing listing = new Listing(kind, false);
        Telltale.attach(listing.id, listing.event.name(), listing.run(starter));
        listing.listed = true;
        return listing;
    }

    public static synchronized Listing start(
            String kind, Function<Listing, Job> starter, Session session, boolean keep) {
        Listing listing = new Listing(kind, true);
        Attachment attachment = Handlers.attach(
                listing.id,
                List.of(listing.event.name()),
                new Attachment.Origin(kind, "", null, keep, () -> listing.run(starter)));
        if (!keep) {
            session.onClose(() -> Handlers.remove(attachment));
        }
        return listing;
    }

    public String id() {
        return id;
    }

    public String address() {
        return Objects.requireNonNull(job).address();
    }

    public void close() {
        if (!closed.getAndSet(true)) {
            Objects.requireNonNull(job).close();
            Telltale.detach(id);
        }
    }

    EventBuilder report() {
        return event;
    }

    boolean isPaused() {
        return listed
                && !fromConsole
                && Telltale.handlers(event.name()).stream()
                        .noneMatch(handler -> handler.id().equals(id) && handler.state() == HandlerInfo.State.ATTACHED);
    }

    private Job run(Function<Listing, Job> starter) {
        Job started = starter.apply(this);
        job = started;
        return started;
    }

    /** A console takes over the id of one that a console started and stopped, so that the list does not fill with them. */
    private static String freeId(String kind, boolean fromConsole) {
        Set<Object> taken = Handlers.toMessages().stream()
                .filter(handler ->
                        !(fromConsole && kind.equals(handler.get("kind")) && "detached".equals(handler.get("state"))))
                .<Object>map(handler -> String.valueOf(handler.get("id")))
                .collect(Collectors.toSet());
        String id = kind;
        for (int number = 2; taken.contains(id); number++) {
            id = kind + "-" + number;
        }
        return id;
    }
}
