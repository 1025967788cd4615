package dev.telltale.internal.repl;

import dev.telltale.EventType;
import dev.telltale.Span;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** A program to watch. It sells twenty times a second, and does more when told to on its standard input. */
public final class Till {
    private static final EventType BEEP = Telltale.event("till.beep").describe("An item was scanned");
    private static final SpanType SALE = Telltale.span("till.sale").describeMetadata("lane", "Where it took place");
    private static final SpanType LOOKUP = Telltale.span("till.lookup");
    private static final SpanType REQUEST = Telltale.span("till.request");

    private Till() {}

    public static Child start(Path socketDirectory, String name) throws IOException, InterruptedException {
        Child child = Child.java(
                Jdk.current(),
                socketDirectory,
                List.of("-XX:TieredStopAtLevel=1", "-Dtelltale.name=" + name),
                Till.class);
        child.awaitLine("ready");
        return child;
    }

    public static void main(String[] arguments) {
        Telltale.attach("ledger", "till.sale.stop", event -> {});
        Telltale.attach("fragile", "till.jam", event -> {
            throw new IllegalStateException("out of paper");
        });
        Extensions.kind("greet", "Prints its option", (request, session) -> {
            System.out.println("options " + request.object("options").fields());
            return event -> {};
        });
        Telltale.event("till.jam").emit();
        Telltale.listen();
        Executors.newSingleThreadScheduledExecutor().scheduleWithFixedDelay(Till::sell, 0, 50, TimeUnit.MILLISECONDS);
        System.out.println("ready");
        Span request = Telltale.currentSpan();
        for (Scanner in = new Scanner(System.in, StandardCharsets.UTF_8); in.hasNext(); ) {
            switch (in.next()) {
                case "state" -> System.out.println("events on: " + LOOKUP.enabled());
                case "serve" -> REQUEST.traceparent(in.next()).run(span -> System.out.println("served"));
                case "close" -> request.close();
                case "open" -> {
                    request = REQUEST.startAsync();
                    System.out.println("parent " + request.traceparent().orElse(""));
                }
                default -> System.exit(0);
            }
        }
        System.exit(0);
    }

    private static void sell() {
        SALE.with("lane", "north").run(span -> {
            for (int i = 0; i < 4; i++) {
                LOOKUP.run(lookup -> {});
            }
            BEEP.measure("cents", 250).with("item", "tea").emit();
        });
    }
}
