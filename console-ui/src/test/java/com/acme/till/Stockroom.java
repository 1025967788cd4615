package com.acme.till;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;

/** A program with no Telltale code in it. Two of its threads are deadlocked, three wait for them, and one counts stock. */
public final class Stockroom {
    private static final Object SHELF = new Object();
    private static final Object LEDGER = new Object();
    private static final CountDownLatch BOTH_HOLD_ONE = new CountDownLatch(2);

    private Stockroom() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        start("stocker", () -> take(SHELF, LEDGER));
        start("auditor", () -> take(LEDGER, SHELF));
        BOTH_HOLD_ONE.await();
        for (int i = 1; i <= 3; i++) {
            start("picker-" + i, Stockroom::pick);
        }
        start("counter", () -> {
            while (true) {
                count();
                LockSupport.parkNanos(20_000_000);
            }
        });
        System.out.println("ready");
        while (System.in.read() >= 0) {
            start("latecomer", Stockroom::pick);
            System.out.println("started");
        }
    }

    private static void start(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
    }

    private static void take(Object first, Object second) {
        synchronized (first) {
            BOTH_HOLD_ONE.countDown();
            while (BOTH_HOLD_ONE.getCount() > 0) {
                Thread.onSpinWait();
            }
            synchronized (second) {
                System.out.println("took both");
            }
        }
    }

    private static void pick() {
        synchronized (SHELF) {
            System.out.println("picked");
        }
    }

    private static void count() {
        long end = System.nanoTime() + 20_000_000;
        while (System.nanoTime() - end < 0) {
            Thread.onSpinWait();
        }
    }
}
