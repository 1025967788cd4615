package dev.telltale.internal.bench.shop;

import dev.telltale.internal.bench.Checkout;
import dev.telltale.internal.bench.Report;
import dev.telltale.internal.client.discovery.Discovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;

/** The demo flat out, with a console that comes and goes, so that drift in the machine falls on both alike. */
public final class Suite {
    private static final int WARM_UP_ROUNDS = 5;
    private static final int ROUNDS = 8;
    private static final int SECONDS = 3;

    private Suite() {}

    public static void main(String[] arguments) throws Exception {
        Path sockets = Checkout.scratch();
        ProcessBuilder command = new ProcessBuilder(
                Jdk.current().java().toString(),
                "-jar",
                Checkout.jar("demo").toString(),
                "--flat-out",
                "--stop-on-eof");
        try (Child shop = Child.start(command, sockets)) {
            shop.awaitLine("served");
            Target target = new Discovery(sockets).resolve(Long.toString(shop.pid()));
            long unwatched = 0;
            long watched = 0;
            long events = 0;
            long dropped = 0;
            for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
                long without = served(shop);
                Model model = new Model();
                try (Feed feed = target.open(model)) {
                    long with = served(shop);
                    if (round >= 0) {
                        unwatched += without;
                        watched += with;
                        events += model.totals().received();
                        dropped += model.totals().dropped();
                    }
                }
            }
            Report.figure("Unwatched", unwatched / (double) (ROUNDS * SECONDS), "requests/s");
            Report.figure(
                    "Watched, with the console on the same processors",
                    watched / (double) (ROUNDS * SECONDS),
                    "requests/s");
            Report.figure(
                    "Events while watched (" + dropped + " dropped)",
                    events / (double) (ROUNDS * (SECONDS + 1)),
                    "events/s");
            Report.atLeast("Watched / unwatched", 100.0 * watched / unwatched, "%", 95);
        }
    }

    /** The first second is passed over, as the console came or went during it. */
    private static long served(Child shop) throws InterruptedException {
        shop.awaitLine("served");
        long served = 0;
        for (int second = 0; second < SECONDS; second++) {
            served += Long.parseLong(shop.awaitLine("served").substring("served ".length()));
        }
        return served;
    }
}
