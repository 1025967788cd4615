package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.reactive.Relays;

/** What can be done with the publisher that a method is declared to return. */
public enum PublisherResult {
    /** It returns none. */
    NONE,
    /** A relay can take its place, and see its end. */
    OBSERVABLE,
    /** No relay has its type, so the span covers only the call. */
    UNTIMED;

    static PublisherResult of(JavaType type, DeclaredMethod method) {
        String returned = method.returnType();
        if (Relays.fits(returned)) {
            return OBSERVABLE;
        } else if (returned.startsWith("java.") || !method.descriptor().endsWith(";")) {
            return returned.equals("java.util.concurrent.Flow$Publisher") ? UNTIMED : NONE;
        }
        JavaType known = type.resolve(returned);
        return returned.startsWith("io.reactivex.")
                        || returned.startsWith("io.smallrye.mutiny.")
                        || (known != null && known.is("org.reactivestreams.Publisher"))
                ? UNTIMED
                : NONE;
    }
}
