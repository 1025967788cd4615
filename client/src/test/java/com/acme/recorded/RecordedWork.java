package com.acme.recorded;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import jdk.jfr.Configuration;
import jdk.jfr.Event;
import jdk.jfr.Name;
import jdk.jfr.Recording;

/** Work whose waits are known. With a file's name as its argument, it records itself with Flight Recorder. */
public final class RecordedWork {
    public static final int CALLS = 12;
    private static final Object LOCK = new Object();

    /** Takes results, so that the compiler keeps the work. */
    @SuppressWarnings("UnusedVariable")
    static volatile Object sink = "";

    private RecordedWork() {}

    /** Has a duration, so it is a span. */
    @Name("shop.Order")
    public static final class OrderEvent extends Event {
        public String customer = "Ada";
        public int items = 3;
    }

    /** Lies inside an order. */
    @Name("shop.Payment")
    public static final class PaymentEvent extends Event {}

    /** Has no duration. */
    @Name("shop.Shipped")
    public static final class ShippedEvent extends Event {}

    private interface Job {
        void run() throws Exception;
    }

    public static void main(String[] arguments) throws Exception {
        if (arguments.length == 0) {
            work();
            return;
        }
        try (Recording recording = new Recording(Configuration.getConfiguration("profile"))) {
            recording.enable("jdk.CPUTimeSample");
            recording.disable("jdk.OldObjectSample");
            recording.start();
            work();
            System.gc();
            recording.stop();
            recording.dump(Path.of(arguments[0]));
        }
    }

    private static void work() throws Exception {
        ScheduledExecutorService idle = Executors.newScheduledThreadPool(1, task -> thread("idle-1", task::run));
        sink = idle.scheduleAtFixedRate(() -> {}, 0, 100, TimeUnit.MILLISECONDS);
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
                Socket served = server.accept()) {
            thread("acceptor", server::accept).start();
            List<Thread> threads = List.of(
                    repeating("server", () -> answer(served)),
                    repeating("client", () -> ask(client)),
                    repeating("orders", RecordedWork::order),
                    repeating("deep", () -> descend(100)),
                    repeating("cruncher", RecordedWork::crunch),
                    repeating("locker-1", RecordedWork::locked),
                    repeating("locker-2", RecordedWork::locked),
                    repeating("locker-3", RecordedWork::locked));
            threads.forEach(Thread::start);
            for (Thread thread : threads) {
                thread.join();
            }
        }
    }

    private static void answer(Socket socket) throws Exception {
        int question = socket.getInputStream().read();
        Thread.sleep(100);
        socket.getOutputStream().write(question);
    }

    private static void ask(Socket socket) throws IOException {
        socket.getOutputStream().write(1);
        sink = socket.getInputStream().read();
    }

    private static void locked() throws InterruptedException {
        synchronized (LOCK) {
            Thread.sleep(40);
        }
    }

    private static void order() throws InterruptedException {
        OrderEvent order = new OrderEvent();
        order.begin();
        PaymentEvent payment = new PaymentEvent();
        payment.begin();
        Thread.sleep(30);
        payment.commit();
        new ShippedEvent().commit();
        order.commit();
    }

    private static void descend(int levels) throws InterruptedException {
        if (levels > 0) {
            descend(levels - 1);
        } else {
            Thread.sleep(50);
        }
    }

    private static void crunch() {
        long sum = 0;
        for (int i = 0; i < 15_000_000; i++) {
            sum = sum * 31 + i % 7;
            if (i % 10_000 == 0) {
                sink = new byte[10_000];
            }
        }
        sink = sum;
    }

    private static Thread repeating(String name, Job job) {
        return thread(name, () -> {
            for (int i = 0; i < CALLS; i++) {
                job.run();
            }
        });
    }

    private static Thread thread(String name, Job job) {
        Thread thread = new Thread(
                () -> {
                    try {
                        job.run();
                    } catch (Exception closed) {
                        sink = closed;
                    }
                },
                name);
        thread.setDaemon(true);
        return thread;
    }
}
