package com.acme.bank;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;

/** A program whose threads sleep in a span, queue for a lock, and deadlock. */
public final class Bank {
    private static final SpanType TRANSFER = Telltale.span("bank.transfer");
    private static final SpanType AUDIT = Telltale.span("bank.audit");
    private static final Object VAULT = new Object();
    private static final Phaser BOTH_HOLD_ONE = new Phaser(2);

    private Bank() {}

    public static void main(String[] arguments) throws Exception {
        Telltale.listen();
        Object left = new Object();
        Object right = new Object();
        CountDownLatch held = new CountDownLatch(1);
        new Thread(() -> guard(held), "guard").start();
        held.await();
        for (int i = 1; i <= 3; i++) {
            new Thread(Bank::withdraw, "teller-" + i).start();
        }
        new Thread(() -> cross(left, right), "east").start();
        new Thread(() -> cross(right, left), "west\u001b[2J").start();
        new Thread(Bank::transfer, "clerk").start();
        if (Runtime.version().feature() >= 21) {
            Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, (Runnable) Bank::audit);
        } else {
            new Thread(Bank::audit, "auditor").start();
        }
        System.out.println("ready");
        System.exit(System.in.read());
    }

    private static void guard(CountDownLatch held) {
        synchronized (VAULT) {
            held.countDown();
            pause(Integer.MAX_VALUE);
        }
    }

    private static void withdraw() {
        synchronized (VAULT) {
            System.out.println("withdrawn");
        }
    }

    private static void cross(Object first, Object second) {
        synchronized (first) {
            BOTH_HOLD_ONE.arriveAndAwaitAdvance();
            synchronized (second) {
                System.out.println("crossed");
            }
        }
    }

    private static void transfer() {
        while (!Thread.interrupted()) {
            TRANSFER.with("route", "/transfers/{id}").with("method", "POST").run(span -> pause(300));
        }
    }

    private static void audit() {
        while (!Thread.interrupted()) {
            AUDIT.run(span -> pause(300));
        }
    }

    private static void pause(int millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
