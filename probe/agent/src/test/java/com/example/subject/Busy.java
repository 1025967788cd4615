package com.example.subject;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;

/** Uses the library, and goes on giving every command something to print. */
public final class Busy {
    private static final SpanType PAGE = Telltale.span("busy.page").describeMetadata("path", "What was asked for");
    private static final SpanType QUERY = Telltale.span("busy.query");

    private static final Logger LOG = Logger.getLogger("busy");

    private Busy() {}

    public static void start() {
        LOG.setUseParentHandlers(false);
        // A handler with no stream formats nothing, which keeps the sampled stacks shallow.
        LOG.addHandler(new StreamHandler());
        Telltale.attach("fragile", "busy.hit", event -> {
            throw new IllegalStateException("The log is closed");
        });
        Telltale.listen();
        serve();
        Flights.place();
        Executors.newSingleThreadScheduledExecutor().scheduleWithFixedDelay(Busy::serve, 0, 20, TimeUnit.MILLISECONDS);
    }

    static void serve() {
        PAGE.with("path", "/").run(page -> {
            for (int i = 0; i < 12; i++) {
                QUERY.run(query -> {});
            }
            Telltale.event("busy.hit").emit();
            LOG.warning("served\n/");
        });
    }
}
