package dev.telltale.demo;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;

/** The load generator. It calls only the shop that it was given. */
final class Shoppers {
    private static final int STROLLING = 8;
    private static final int RUSHING = 64;
    private static final int CLERKS = 5;
    private static final long ROUND_MILLIS = 900;
    /** Traffic swells and ebbs over this time, so that the charts have something to show. */
    private static final double WAVE_SECONDS = 40;

    private final URI shop;
    private final LongAdder served = new LongAdder();

    Shoppers(URI shop) {
        this.shop = shop;
        System.setProperty("http.maxConnections", Integer.toString(RUSHING));
    }

    /** About a hundred requests a second. */
    void stroll() {
        start(STROLLING, true);
        Phaser together = new Phaser(CLERKS);
        for (int i = 1; i <= CLERKS; i++) {
            boolean asksForRecommendations = i == 1;
            new Thread(() -> doOfficeWork(together, asksForRecommendations), "clerk-" + i).start();
        }
    }

    /** As many requests as the shop can serve. It does not return. */
    void rush() throws InterruptedException {
        start(RUSHING, false);
        while (true) {
            Thread.sleep(1_000);
            System.out.println("served " + served.sumThenReset());
        }
    }

    private void start(int shoppers, boolean pausing) {
        for (int i = 1; i <= shoppers; i++) {
            new Thread(() -> shop(pausing), "shopper-" + i).start();
        }
    }

    private void shop(boolean pausing) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        try {
            while (true) {
                int choice = random.nextInt(100);
                visit(choice < 45 ? "products" : choice < 60 ? "orders" : "checkout");
                if (pausing) {
                    double wave = Math.sin(2 * Math.PI * System.nanoTime() / 1e9 / WAVE_SECONDS);
                    Thread.sleep((long) (random.nextInt(30, 90) * (1 + 0.35 * wave)));
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The clerks all ask at the same moment, so that the lock and the pool have waiters with little traffic. */
    private void doOfficeWork(Phaser together, boolean asksForRecommendations) {
        try {
            while (true) {
                for (String page : List.of("invoice", "report")) {
                    together.arriveAndAwaitAdvance();
                    visit(page);
                    Thread.sleep(ROUND_MILLIS / 2);
                    if (asksForRecommendations) {
                        visit("recommendations");
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void visit(String page) throws InterruptedException {
        try {
            HttpURLConnection call =
                    (HttpURLConnection) shop.resolve(page).toURL().openConnection(Proxy.NO_PROXY);
            try (InputStream body = call.getResponseCode() < 400 ? call.getInputStream() : call.getErrorStream()) {
                body.transferTo(OutputStream.nullOutputStream());
            }
            served.increment();
        } catch (IOException shopIsClosing) {
            Thread.sleep(100);
        }
    }
}
