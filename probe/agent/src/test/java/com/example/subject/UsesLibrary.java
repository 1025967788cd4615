package com.example.subject;

import dev.telltale.Telltale;
import dev.telltale.Traced;
import java.util.concurrent.Callable;

/** Has spans of its own, round and inside a method that can be traced. */
public final class UsesLibrary implements Callable<String> {
    public static String run() {
        return Telltale.span("own.outer").call(span -> middle());
    }

    public static String listen() {
        return String.valueOf(Telltale.listen().socket().orElse(null));
    }

    @Traced("own.annotated")
    public static void annotated() {}

    static String middle() {
        return Telltale.span("own.inner").call(span -> "done");
    }

    @Override
    public String call() {
        listen();
        return run();
    }
}
