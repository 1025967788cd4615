package dev.telltale.demo;

import java.util.concurrent.ThreadLocalRandom;

/** Stands for the services that a real shop would call over the network. */
final class Remote {
    private Remote() {}

    /** Waits as such a call would, and returns the milliseconds. */
    static int call(int minMillis, int maxMillis) throws InterruptedException {
        int millis = ThreadLocalRandom.current().nextInt(minMillis, maxMillis + 1);
        Thread.sleep(millis);
        return millis;
    }
}
