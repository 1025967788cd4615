package dev.telltale.internal.metrics.report;

import dev.telltale.EventBuilder;
import dev.telltale.EventType;
import dev.telltale.HandlerInfo;
import dev.telltale.Telltale;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.handler.AttachedHandler;
import dev.telltale.internal.handler.HandlerRegistry;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A reporter's entry among the handlers. Each report emits {@code telltale.report.ID}, which is the only event that the
 * entry handles. Detaching closes a console's reporter and pauses the program's own, which only the program may close.
 */
public final class ReporterEntry {
    private final String id;
    private final boolean fromConsole;
    private final EventType event;
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable ReporterJob job;
    private volatile boolean listed;

    private ReporterEntry(String kind, boolean fromConsole) {
        this.fromConsole = fromConsole;
        id = freeId(kind, fromConsole);
        event = Telltale.event("telltale.report." + id).describe("One round of the reporter " + id);
    }

    public static synchronized ReporterEntry start(String kind, Function<ReporterEntry, ReporterJob> starter) {
        ReporterEntry entry = new ReporterEntry(kind, false);
        Telltale.attach(entry.id, entry.event.name(), entry.run(starter));
        entry.listed = true;
        return entry;
    }

    public static synchronized ReporterEntry start(
            String kind, Function<ReporterEntry, ReporterJob> starter, ConsoleSession session, boolean keep) {
        ReporterEntry entry = new ReporterEntry(kind, true);
        AttachedHandler attachment = HandlerRegistry.attach(
                entry.id,
                List.of(entry.event.name()),
                new AttachedHandler.Origin(kind, "", null, keep, () -> entry.run(starter)));
        if (!keep) {
            session.onClose(() -> HandlerRegistry.remove(attachment));
        }
        return entry;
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

    private ReporterJob run(Function<ReporterEntry, ReporterJob> starter) {
        ReporterJob started = starter.apply(this);
        job = started;
        return started;
    }

    /**
     * A console reuses the id of a stopped reporter that a console started, so that stopped reporters do not fill the
     * list.
     */
    private static String freeId(String kind, boolean fromConsole) {
        Set<Object> taken = HandlerRegistry.toMessages().stream()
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
