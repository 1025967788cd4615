package dev.telltale.junit;

import dev.telltale.Event;
import dev.telltale.junit.EventNode.Kind;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The conditions on one node's own fields and outcome. */
final class NodeChecks {
    private NodeChecks() {}

    static Check ended() {
        return check(node -> node.kind != Kind.OPEN, node -> "it has not ended");
    }

    static Check succeeded() {
        return check(node -> node.kind == Kind.STOPPED, NodeChecks::outcome);
    }

    static Check failedWith(Class<? extends Throwable> type) {
        return check(
                node -> node.kind == Kind.FAILED && (type == Throwable.class || type.isInstance(node.event.error())),
                NodeChecks::outcome);
    }

    static Check passes(String description, Predicate<? super Event> test) {
        return check(node -> test.test(node.event), node -> "it fails \"" + description + "\"");
    }

    static Check measurement(String key, Number wanted) {
        return check(node -> same(node.event.measurement(key), wanted), node -> {
            Number actual = node.event.measurement(key);
            return actual == null ? "it has no measurement " + key : key + " is " + actual;
        });
    }

    static Check metadata(String key, @Nullable Object wanted) {
        return check(node -> node.event.metadata().containsKey(key) && same(node.event.metadata(key), wanted), node -> {
            if (!node.event.metadata().containsKey(key)) {
                return "it has no metadata " + key;
            }
            Object actual = node.event.metadata(key);
            String shown = FailureMessage.value(key, actual);
            // For example, an enum constant and its name print the same.
            return actual != null && shown.equals(FailureMessage.value(key, wanted))
                    ? key + " prints alike but is not equal: it is a "
                            + actual.getClass().getName()
                    : key + " is " + shown;
        });
    }

    private static Check check(Predicate<EventNode> passes, Function<EventNode, String> mismatch) {
        return node -> passes.test(node) ? Optional.empty() : Optional.of(mismatch.apply(node));
    }

    private static String outcome(EventNode span) {
        Throwable error = span.event.error();
        if (span.kind != Kind.FAILED) {
            return "it succeeded";
        }
        return error == null
                ? "it failed"
                : "it failed with " + error.getClass().getName();
    }

    private static boolean same(@Nullable Object actual, @Nullable Object wanted) {
        if (Objects.deepEquals(actual, wanted)) {
            return true;
        } else if (!(actual instanceof Number first) || !(wanted instanceof Number second)) {
            return false;
        } else {
            try {
                // Through text, so that longs keep every digit and 0.1f is 0.1.
                return new BigDecimal(first.toString()).compareTo(new BigDecimal(second.toString())) == 0;
            } catch (NumberFormatException notFinite) {
                return Double.compare(first.doubleValue(), second.doubleValue()) == 0;
            }
        }
    }
}
