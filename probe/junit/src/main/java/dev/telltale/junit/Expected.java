package dev.telltale.junit;

import dev.telltale.Event;
import dev.telltale.internal.bridge.ProtocolSyntax;
import dev.telltale.internal.extension.EventFilter;
import dev.telltale.junit.EventNode.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes an event or a span tree to look for in {@link CapturedEvents}. It is immutable: each method returns a copy
 * with one more condition, and all conditions must hold.
 *
 * <pre>{@code
 * span("shop.checkout").succeeded().containing(
 *         span("shop.db.query").with("table", "orders").where("rows > 0"),
 *         event("shop.cache.hit"))
 * }</pre>
 */
public final class Expected {
    private final boolean span;
    private final String pattern;
    private final Predicate<String> names;
    private final String text;
    private final List<Check> checks;
    /** What {@link #containing} and {@link #containingExactly} were given. */
    private final List<Expected> children;

    private Expected(boolean span, String pattern, String text, List<Check> checks, List<Expected> children) {
        this.span = span;
        this.pattern = pattern;
        this.names = ProtocolSyntax.pattern(pattern);
        this.children = children;
        this.text = text;
        this.checks = checks;
    }

    /**
     * An event whose name matches the pattern. A span's {@code .start} and ending are events too.
     *
     * @throws IllegalArgumentException if the pattern is not valid
     */
    public static Expected event(String pattern) {
        return new Expected(false, pattern, "event " + pattern, List.of(), List.of());
    }

    /**
     * A span that has ended, either way, and whose prefix matches the pattern. Conditions on fields see its ending.
     *
     * @throws IllegalArgumentException if the pattern is not valid
     */
    public static Expected span(String pattern) {
        return new Expected(true, pattern, "span " + pattern, List.of(NodeChecks.ended()), List.of());
    }

    /** Has this metadata. Numbers are compared by value whatever their types, arrays by content, the rest by equals. */
    public Expected with(String key, @Nullable Object value) {
        return and("with " + key + "=" + FailureMessage.value(key, value), NodeChecks.metadata(key, value));
    }

    /** Has this measurement, compared by value whatever its type. */
    public Expected measuring(String key, Number value) {
        return and(
                "measuring " + key + "=" + value, NodeChecks.measurement(key, Objects.requireNonNull(value, "value")));
    }

    /**
     * Passes a filter in the console's language, such as {@code rows > 10 and table = orders}. A filter sees values as a
     * console does, with secrets masked.
     *
     * @throws IllegalArgumentException if the text is not a filter
     */
    public Expected where(String filter) {
        return and("where " + filter, NodeChecks.passes(filter, EventFilter.parse(filter)));
    }

    /** Passes a test of your own, which failures call by the description. It may be run many times on one event. */
    public Expected matching(String description, Predicate<? super Event> test) {
        return and(
                "matching \"" + description + "\"",
                NodeChecks.passes(description, Objects.requireNonNull(test, "test")));
    }

    /**
     * Ended as {@code .stop}.
     *
     * @throws IllegalStateException if this is not a {@link #span}
     */
    public Expected succeeded() {
        requireSpan("succeeded");
        return and("that succeeded", NodeChecks.succeeded());
    }

    /**
     * Ended as {@code .exception}, with a throwable of this class or a subclass. {@code Throwable.class} also matches a
     * hand-emitted {@code .exception}, which has no throwable.
     *
     * @throws IllegalStateException if this is not a {@link #span}
     */
    public Expected failedWith(Class<? extends Throwable> type) {
        requireSpan("failedWith");
        return and("that failed with " + type.getName(), NodeChecks.failedWith(type));
    }

    /**
     * Has a direct child, a span or a plain event, for each of these: a different one for each, in any order, perhaps
     * among others.
     *
     * @throws IllegalStateException if this is not a {@link #span}
     */
    public Expected containing(Expected... children) {
        requireSpan("containing");
        List<Expected> wanted = List.of(children);
        return and("containing " + wanted, ChildChecks.anyOrder(wanted), wanted);
    }

    /**
     * Has these direct children and no others, begun in this order. With none given, it has no children.
     *
     * @throws IllegalStateException if this is not a {@link #span}
     */
    public Expected containingExactly(Expected... children) {
        requireSpan("containingExactly");
        List<Expected> wanted = List.of(children);
        return and("containing exactly " + wanted, ChildChecks.exactly(wanted), wanted);
    }

    /** The conditions in words. The wording may change. */
    @Override
    public String toString() {
        return text;
    }

    List<Event> findIn(EventForest forest) {
        return candidatesIn(forest)
                .filter(node -> mismatch(node).isEmpty())
                .map(node -> node.event)
                .toList();
    }

    /** What has the right name, whether or not it meets the conditions. */
    Stream<EventNode> candidatesIn(EventForest forest) {
        Stream<EventNode> nodes = span
                ? forest.nodes.stream()
                : forest.events.stream().map(event -> new EventNode(event.name(), Kind.EVENT, event));
        return nodes.filter(this::isCandidate);
    }

    boolean isCandidate(EventNode node) {
        return node.isSpan() == span && names.test(node.name);
    }

    /** Advice, if nothing has the right name and kind, but a span has the name where an event is wanted, or the reverse. */
    Optional<String> wrongKind(EventForest forest) {
        if (candidatesIn(forest).findAny().isPresent()) {
            return Optional.empty();
        } else if (span) {
            return forest.events.stream()
                    .map(Event::name)
                    .filter(names)
                    .findFirst()
                    .map(name -> name + " is an event. Use event(...).");
        }
        return forest.nodes.stream()
                .filter(node -> node.isSpan() && names.test(node.name))
                .findFirst()
                .map(node -> node.name + " is a span. Use span(...).");
    }

    /**
     * As {@link #wrongKind}, for this and its children. A pattern that ends in a star is left out: {@code span("**")} may
     * well be asserted to match nothing while there are events.
     */
    Optional<String> misnamed(EventForest forest) {
        Optional<String> own = pattern.endsWith("*") ? Optional.empty() : wrongKind(forest);
        return own.or(() -> children.stream()
                .flatMap(child -> child.misnamed(forest).stream())
                .findFirst());
    }

    boolean couldCome(String eventName) {
        return names.test(span ? EventForest.prefix(eventName) : eventName);
    }

    /** Why the node does not match; empty if it does. */
    Optional<String> mismatch(EventNode node) {
        if (!isCandidate(node)) {
            return Optional.of("it is " + (node.isSpan() ? "span " : "event ") + node.name);
        }
        return checks.stream().flatMap(check -> check.mismatch(node).stream()).findFirst();
    }

    private Expected and(String words, Check check) {
        return and(words, check, List.of());
    }

    private Expected and(String words, Check check, List<Expected> moreChildren) {
        List<Check> more = new ArrayList<>(checks);
        more.add(check);
        return new Expected(
                span,
                pattern,
                text + " " + words,
                List.copyOf(more),
                Stream.concat(children.stream(), moreChildren.stream()).toList());
    }

    private void requireSpan(String method) {
        if (!span) {
            throw new IllegalStateException(method + "() is for spans. Begin with span(...), not event(...).");
        }
    }
}
