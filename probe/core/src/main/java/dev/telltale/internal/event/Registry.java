package dev.telltale.internal.event;

import dev.telltale.EventInfo;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.stream.Buffers;
import dev.telltale.internal.stream.EventStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Every name that the program has used. Look-ups take no lock. Changes take this class's lock. */
public final class Registry {
    public static final int MAX_NAMES = 50_000;
    public static final String OVERFLOW = "telltale.overflow";

    private static final List<String> SPAN_SUFFIXES = List.of(Names.START, Names.STOP, Names.EXCEPTION);
    private static final Map<String, EventHandle> HANDLES = new ConcurrentHashMap<>();
    private static final NavigableMap<Long, EventHandle> BY_REVISION = new TreeMap<>();
    private static final HandlerInvoker[] NO_HANDLERS = {};
    private static volatile HandlerInvoker[] attached = NO_HANDLERS;
    private static volatile long revision;

    private Registry() {}

    /** The handle of a name, declared by the application class that is calling. */
    public static EventHandle declare(String name) {
        EventHandle handle = HANDLES.get(name);
        return handle != null && handle.description.declared() ? handle : declare(name, isFull() ? "" : caller());
    }

    public static EventHandle declare(String name, String source) {
        EventHandle handle = HANDLES.get(name);
        if (handle == null) {
            return register(name, source, true);
        }
        redescribe(handle, old -> old.declared() ? old : old.withSource(source, true));
        return handle;
    }

    /** The handle of a name that is being emitted without a declaration. */
    public static EventHandle use(String name) {
        EventHandle handle = HANDLES.get(name);
        return handle != null ? handle : register(name, isFull() ? "" : caller(), false);
    }

    public static synchronized void redescribe(EventHandle handle, UnaryOperator<NameDescription> change) {
        NameDescription changed = change.apply(handle.description);
        if (!changed.sameAs(handle.description)) {
            handle.description = changed;
            publish(handle);
        }
    }

    /** Replaces the attached handlers, given in the order in which they are called, and updates every handle. */
    public static synchronized void setHandlers(List<HandlerInvoker> handlers) {
        attached = handlers.toArray(NO_HANDLERS);
        HANDLES.values().forEach(Registry::updateHandlers);
        HANDLES.values().forEach(Registry::switchOnOrOff);
    }

    /** Opens the stream and switches every event on. */
    public static synchronized Buffers startStreaming(long maxBytes) {
        HANDLES.values().forEach(handle -> handle.dropped().set(0));
        Buffers buffers = EventStream.open(maxBytes);
        HANDLES.values().forEach(Registry::switchOnOrOff);
        return buffers;
    }

    /** Closes the stream and switches off every event that has no handler. */
    public static synchronized void stopStreaming() {
        EventStream.close();
        HANDLES.values().forEach(Registry::switchOnOrOff);
    }

    static HandlerInvoker[] handlersOf(String name) {
        HandlerInvoker[] all = attached;
        return all.length == 0
                ? NO_HANDLERS
                : Arrays.stream(all).filter(handler -> handler.matches(name)).toArray(HandlerInvoker[]::new);
    }

    /** It grows whenever a name is added or described. */
    public static long revision() {
        return revision;
    }

    /** The names that were added or described after some revision, and the newest revision that they include. */
    public record Changes(long revision, List<EventHandle> handles) {}

    public static synchronized Changes changedSince(long seen) {
        return new Changes(
                revision, List.copyOf(BY_REVISION.tailMap(seen, false).values()));
    }

    public static Collection<EventHandle> handles() {
        return Collections.unmodifiableCollection(HANDLES.values());
    }

    public static List<EventInfo> describeAll() {
        return HANDLES.values().stream()
                .sorted(Comparator.comparing(EventHandle::name))
                .<EventInfo>map(handle -> {
                    NameDescription known = handle.description;
                    return new Info(
                            handle.name(),
                            known.text(),
                            texts(known.measurements()),
                            texts(known.metadata()),
                            known.source());
                })
                .toList();
    }

    public static List<String> spannablePrefixes() {
        return HANDLES.values().stream()
                .filter(handle -> handle.spannable && handle.recordKind() == Records.START)
                .map(EventHandle::prefix)
                .sorted()
                .toList();
    }

    /** Whether the name is the prefix of a registered span, and is not also the name of an event. */
    public static boolean isOnlyASpan(String name) {
        return !HANDLES.containsKey(name)
                && HANDLES.containsKey(name + Names.START)
                && HANDLES.containsKey(name + Names.STOP);
    }

    /** The nearest class on the stack that is not the probe's own. */
    public static String caller() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(name ->
                                !name.startsWith("dev.telltale.internal.") && !name.equals("dev.telltale.Telltale"))
                        .findFirst()
                        .orElse(""));
    }

    private static boolean isFull() {
        return HANDLES.size() >= MAX_NAMES;
    }

    private static EventHandle register(String name, String source, boolean declared) {
        Names.check(name);
        if (!isFull()) {
            return add(name, source, declared);
        }
        String shared = OVERFLOW + name.substring(Names.prefix(name).length());
        EventHandle overflow = HANDLES.get(shared);
        if (overflow == null) {
            overflow = add(shared, "", true);
            overflow.describe("Stands for every name past the limit of " + MAX_NAMES + ". Move ids into metadata.");
        }
        // The name may have been added just before the registry filled.
        EventHandle justAdded = HANDLES.get(name);
        return justAdded != null ? justAdded : new EventHandle(name, overflow);
    }

    private static synchronized EventHandle add(String name, String source, boolean declared) {
        EventHandle handle = HANDLES.get(name);
        if (handle == null) {
            handle = new EventHandle(name, HANDLES.size());
            handle.description = NameDescription.NONE.withSource(source, declared);
            handle.handlers = handlersOf(name);
            // On until its real state is set below, so that a thread which finds the handle early keeps its event.
            handle.active = true;
            // The revision changes first, because the drain thread must know the name before it reads a record of it.
            publish(handle);
            HANDLES.put(name, handle);
            List<EventHandle> ofSpan = spanEvents(handle.prefix());
            if (Arrays.stream(attached).anyMatch(namesPrefix(handle.prefix()))) {
                // The new name may have completed a span, or may be a plain event that has a span's prefix as its name.
                ofSpan.forEach(Registry::updateHandlers);
            }
            ofSpan.forEach(Registry::switchOnOrOff);
            if (handle.recordKind() == Records.EVENT) {
                switchOnOrOff(handle);
            }
        }
        return handle;
    }

    private static void publish(EventHandle handle) {
        BY_REVISION.remove(handle.revision);
        handle.revision = revision + 1;
        BY_REVISION.put(handle.revision, handle);
        revision = handle.revision;
    }

    /** A pattern that is exactly a span's prefix stands for the span's two endings, unless an event has that name. */
    private static void updateHandlers(EventHandle handle) {
        String prefix = handle.prefix();
        Predicate<HandlerInvoker> wanted = handler -> handler.matches(handle.name());
        if (Records.isEnding(handle.recordKind()) && isOnlyASpan(prefix)) {
            wanted = wanted.or(namesPrefix(prefix));
        }
        handle.handlers = attached.length == 0
                ? NO_HANDLERS
                : Arrays.stream(attached).filter(wanted).toArray(HandlerInvoker[]::new);
    }

    private static Predicate<HandlerInvoker> namesPrefix(String prefix) {
        return handler -> handler.namesPrefix(prefix);
    }

    private static void switchOnOrOff(EventHandle handle) {
        List<EventHandle> relatedEvents = relatedEvents(handle);
        handle.active =
                EventStream.isWatched() || relatedEvents.stream().anyMatch(member -> member.handlers.length > 0);
        handle.spannable = relatedEvents.stream()
                        .filter(member -> member.recordKind() == Records.START || member.recordKind() == Records.STOP)
                        .count()
                == 2;
    }

    /** The registered events of the same span. For a plain event, only the handle itself. */
    private static List<EventHandle> relatedEvents(EventHandle handle) {
        return handle.recordKind() == Records.EVENT ? List.of(handle) : spanEvents(handle.prefix());
    }

    private static List<EventHandle> spanEvents(String prefix) {
        List<EventHandle> relatedEvents = new ArrayList<>();
        for (String suffix : SPAN_SUFFIXES) {
            EventHandle member = HANDLES.get(prefix + suffix);
            if (member != null) {
                relatedEvents.add(member);
            }
        }
        return relatedEvents;
    }

    private static Map<String, String> texts(List<NameDescription.Field> fields) {
        Map<String, String> texts = new LinkedHashMap<>();
        fields.forEach(field -> texts.put(field.key(), field.text()));
        return Collections.unmodifiableMap(texts);
    }

    private record Info(
            String name,
            String description,
            Map<String, String> measurements,
            Map<String, String> metadata,
            String source)
            implements EventInfo {}
}
