package dev.telltale.internal.repl.recordings;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.time.Duration;
import java.util.stream.IntStream;

/** Does twenty jobs of the given milliseconds, each with an N+1 query, and goes on so while it is listening. */
final class Jobs {
    private Jobs() {}

    public static void main(String[] arguments) throws InterruptedException {
        SpanType query = Telltale.span("db.query");
        do {
            for (int job = 0; job < 20; job++) {
                Telltale.span("job").record(Duration.ofMillis(Long.parseLong(arguments[0])));
            }
            // The root's own time would differ from run to run, so it is left out of the recordings that are compared.
            if (Boolean.getBoolean("telltale.listen")) {
                Telltale.span("page")
                        .run(page -> IntStream.range(0, 12)
                                .forEach(id -> query.with("sql", "select " + id).record(Duration.ZERO)));
                System.out.println("working");
                Thread.sleep(50);
            }
        } while (Boolean.getBoolean("telltale.listen"));
    }
}
