package com.acme.library;

import dev.telltale.Telltale;

public class Console {
    /** Prints the registry, and from then on each event. */
    public static void open() {
        Telltale.events().stream()
                .filter(event -> event.name().startsWith("shop."))
                .forEach(event -> System.out.println("listed " + event.name() + " " + event.source()));
        Telltale.attach("console", "shop.**", event -> System.out.println(event.name() + " " + event.metadata()));
    }
}
