package com.example.subject;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/** Methods of many shapes. */
public final class Shop {
    private static final Semaphore GATE = new Semaphore(0);
    private static CompletableFuture<String> pending = new CompletableFuture<>();
    private static CompletableFuture<String> inFlight = new CompletableFuture<>();
    private static int foreignCalls;

    private Shop() {}

    public interface Store<T> {
        String find(T key);

        default String describe() {
            return "a store";
        }
    }

    public static class Disk implements Store<String> {
        @Override
        public String find(String key) {
            return "disk " + key;
        }
    }

    public static class Base {
        public String name() {
            return "base";
        }
    }

    public static final class Heir extends Base {}

    public static final class Sibling extends Base {}

    public static final class Late {
        static int run() {
            return tax(1);
        }
    }

    public static final class Cart {
        private final List<Integer> prices = new ArrayList<>();

        Cart(int... first) {
            for (int price : first) {
                prices.add(price);
            }
        }

        synchronized long total(List<String> coupons, double share, String password) {
            coupons.clear();
            synchronized (prices) {
                return (long) (share * prices.stream().mapToInt(price -> price).sum());
            }
        }

        @Override
        public String toString() {
            foreignCalls++;
            return "cart";
        }

        @Override
        public int hashCode() {
            foreignCalls++;
            return 1;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Cart;
        }
    }

    public static long total() {
        return new Cart(10, 30).total(new ArrayList<>(List.of("spring")), 0.5, "hunter2");
    }

    @SuppressWarnings("unchecked")
    public static String stores() {
        Store<String> proxy = (Store<String>) Proxy.newProxyInstance(
                Shop.class.getClassLoader(), new Class<?>[] {Store.class}, (self, method, arguments) -> "proxy");
        return new Disk().find("a") + ", " + new Disk().describe() + ", " + proxy.find("b");
    }

    public static String names() {
        return new Sibling().name() + new Heir().name() + new Base().name();
    }

    public static int late() {
        return Late.run();
    }

    public static void fail() {
        throw new IllegalStateException("out of stock");
    }

    public static int orders() {
        return order(1) + order(2) + order(3);
    }

    static int order(int id) {
        return List.of(id).stream().mapToInt(each -> price(each)).sum()
                + new Disk().find("x").length();
    }

    static int price(int id) {
        return tax(id) + 1;
    }

    static int tax(int id) {
        return round(id);
    }

    static int round(int id) {
        return id;
    }

    public static void naps() throws InterruptedException {
        nap(0);
        nap(1_000);
    }

    static void nap(long millis) throws InterruptedException {
        if (millis > 0) {
            Thread.sleep(millis);
        }
    }

    public static CompletableFuture<String> later() {
        pending = new CompletableFuture<>();
        return pending;
    }

    public static boolean complete(String value) {
        return value.equals("badly")
                ? pending.completeExceptionally(new ArithmeticException())
                : pending.complete(value);
    }

    public static int keys() {
        int before = foreignCalls;
        Map<Cart, String> byCart = new HashMap<>();
        byCart.put(new Cart(5), new Cart(6).toString());
        return (foreignCalls - before) * byCart.size();
    }

    public static void huge() {
        take("x".repeat(5_000_000), new ArrayList<>(Collections.nCopies(1_000_000, 7)), new byte[9_000_000]);
    }

    static void take(String text, List<Integer> numbers, byte[] bytes) {}

    public static String overflow() {
        try {
            return "returned " + recurse(0);
        } catch (StackOverflowError e) {
            return "overflowed";
        }
    }

    @SuppressWarnings("InfiniteRecursion")
    static int recurse(int depth) {
        return recurse(depth + 1) + 1;
    }

    public static void block() {
        inFlight = CompletableFuture.supplyAsync(() -> waitAtGate(), task -> new Thread(task).start());
        while (!GATE.hasQueuedThreads()) {
            Thread.onSpinWait();
        }
    }

    static String waitAtGate() {
        GATE.acquireUninterruptibly();
        return "through";
    }

    public static String release() {
        GATE.release();
        return inFlight.join();
    }

    public static String parameterName() throws NoSuchMethodException {
        return Shop.class
                .getDeclaredMethod("nap", long.class)
                .getParameters()[0]
                .getName();
    }
}
