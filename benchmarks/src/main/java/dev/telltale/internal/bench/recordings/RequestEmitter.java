package dev.telltale.internal.bench.recordings;

import dev.telltale.EventType;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.util.List;
import java.util.stream.IntStream;

/** Emits requests of ten events each: a root, three queries and two plain events, all with fields. */
final class RequestEmitter {
    private static final SpanType QUERY = Telltale.span("shop.db.query");
    private static final EventType HIT = Telltale.event("shop.cache.hit");
    private static final int EVENTS_A_REQUEST = 10;
    private static final int REQUESTS_A_MILLISECOND = 100;

    private RequestEmitter() {}

    public static void main(String[] arguments) throws InterruptedException {
        List<SpanType> pages = IntStream.range(0, 20)
                .mapToObj(page -> Telltale.span("shop.http." + (char) ('a' + page)))
                .toList();
        for (long request = 0; request * EVENTS_A_REQUEST < Long.parseLong(arguments[0]); request++) {
            pages.get((int) (request % pages.size()))
                    .with("path", "/orders")
                    .with("customer", request)
                    .run(span -> {
                        for (int query = 0; query < 3; query++) {
                            QUERY.with("sql", "select total from orders where id = ?")
                                    .run(rows -> rows.measure("rows", 1));
                        }
                        HIT.measure("bytes", 512).emit();
                        HIT.with("key", "price").emit();
                        span.with("status", 200);
                    });
            if (request % REQUESTS_A_MILLISECOND == 0) {
                // A dropped event would make the file easier to read.
                Thread.sleep(1);
            }
        }
    }
}
