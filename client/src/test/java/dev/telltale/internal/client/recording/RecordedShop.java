package dev.telltale.internal.client.recording;

import dev.telltale.EventType;
import dev.telltale.Span;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The program behind format-1.telltale. With an argument, it then does as much again for each line of input. */
final class RecordedShop {
    private static final SpanType REQUEST = Telltale.span("shop.request").describe("Serves a page");
    private static final SpanType QUERY = Telltale.span("shop.db.query");
    private static final EventType HIT = Telltale.event("shop.cache.hit").describeMeasurement("bytes", "Its size");

    private RecordedShop() {}

    public static void main(String[] arguments) throws IOException {
        Telltale.attach("audit", "shop.cache.hit", event -> {
            throw new IllegalStateException("The audit log is closed");
        });
        work();
        System.out.println("worked");
        while (arguments.length > 0 && System.in.read() >= 0) {
            work();
        }
    }

    private static void work() {
        for (int i = 0; i < 3; i++) {
            REQUEST.with("path", "/orders/" + i)
                    .with("cart", Map.of("items", List.of(1, 2.5, "Gr\u00fc\u00dfe")))
                    .run(request -> {
                        for (int line = 0; line < 12; line++) {
                            QUERY.with("sql", "select * from lines where id = " + line)
                                    .run(query -> query.measure("rows", 1));
                        }
                        HIT.measure("bytes", 512).emit();
                    });
        }
        try (Span span = REQUEST.traceparent("00-0123456789abcdef0123456789abcdef-00000000000000ff-01")
                .start()) {
            span.fail(new IOException("No route"));
        }
        Telltale.span("shop.job").record(Duration.ofMillis(250));
    }
}
