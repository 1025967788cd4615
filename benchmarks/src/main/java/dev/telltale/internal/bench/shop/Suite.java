package dev.telltale.internal.bench.shop;

import dev.telltale.internal.bench.Checkout;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.Report;
import dev.telltale.internal.bench.stream.Rig;
import dev.telltale.internal.client.discovery.Discovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;

/** The demo flat out, with a console that comes and goes, so that drift in the machine falls on both alike. */
public final class Suite {
    private static final int WARM_UP_ROUNDS = 10;
    private static final int ROUNDS = 10;
    private static final int SECONDS = 2;

    private Suite() {}

    public static void main(String[] arguments) throws Exception {
        Path sockets = Checkout.scratch();
        ProcessBuilder command = new ProcessBuilder(
                Jdk.current().java().toString(),
                "-jar",
                Checkout.jar("demo").toString(),
                "--flat-out",
                "--stop-on-eof");
        command.command().addAll(1, Jmh.TOUCHED_HEAP);
        try (Child shop = Child.start(command, sockets)) {
            shop.awaitLine("served");
            Target target = new Discovery(sockets).resolve(Long.toString(shop.pid()));
            Model model = new Model();
            Sum unwatched = new Sum();
            Sum watched = new Sum();
            for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
                (round < 0 ? new Sum() : unwatched).measure(shop);
                try (Feed feed = target.open(model)) {
                    (round < 0 ? new Sum() : watched).measure(shop);
                }
            }
            unwatched.report("Unwatched");
            watched.report("Watched");
            Report.count("Events dropped", model.totals().dropped());
            Report.atLeast("Watched / unwatched", 100.0 * watched.requests / unwatched.requests, "%", 95);
        }
    }

    private static final class Sum {
        private long requests;
        private long shopCpuNanos;
        private long consoleCpuNanos;

        /** The first second is passed over, as the console came or went during it. */
        void measure(Child shop) throws InterruptedException {
            shop.awaitLine("served");
            shopCpuNanos -= Rig.cpuNanos(shop.process().toHandle());
            consoleCpuNanos -= Rig.cpuNanos(ProcessHandle.current());
            for (int second = 0; second < SECONDS; second++) {
                requests += Long.parseLong(shop.awaitLine("served").substring("served ".length()));
            }
            shopCpuNanos += Rig.cpuNanos(shop.process().toHandle());
            consoleCpuNanos += Rig.cpuNanos(ProcessHandle.current());
        }

        void report(String label) {
            double seconds = ROUNDS * SECONDS;
            Report.figure(label, requests / seconds, "requests/s");
            Report.figure("  the shop's processor time for a request", shopCpuNanos / 1e3 / requests, "us");
            Report.figure("  the console's share of one processor", consoleCpuNanos / 1e7 / seconds, "%");
        }
    }
}
