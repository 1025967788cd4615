package com.example.subject;

/** Slow in a way that no ready span covers. */
public final class Chores {
    private static volatile boolean stopped;

    private Chores() {}

    /** A short program, which is slow from its first instruction. */
    public static void main(String[] arguments) throws InterruptedException {
        parse();
    }

    public static void start() {
        stopped = false;
        new Thread(Chores::work, "chores").start();
    }

    public static void stop() {
        stopped = true;
    }

    private static void work() {
        while (!stopped) {
            check();
        }
    }

    private static boolean check() {
        return "someone@example.com".repeat(20).matches("([a-z]+@[a-z]+\\.com)+");
    }

    private static void parse() throws InterruptedException {
        Thread.sleep(1_000);
    }
}
