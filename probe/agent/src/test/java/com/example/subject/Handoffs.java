package com.example.subject;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Requests that hand their work to other threads. Each gives its own number to its queries. */
public final class Handoffs {
    /** How many queries {@link #everyWay} makes. */
    public static final int WAYS = 20;

    private static final ExecutorService POOL = Executors.newFixedThreadPool(3);
    private static final ExecutorService SINGLE = Executors.newSingleThreadExecutor();
    private static final ScheduledExecutorService TIMER = Executors.newScheduledThreadPool(1);
    private static final ForkJoinPool FORK_JOIN = new ForkJoinPool(3);
    private static final ExecutorService OVERRIDING =
            new ThreadPoolExecutor(2, 2, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
                @Override
                protected void beforeExecute(Thread thread, Runnable task) {}

                @Override
                protected void afterExecute(Runnable task, Throwable error) {}
            };
    private static final Semaphore GATE = new Semaphore(0);
    private static final Semaphore DONE = new Semaphore(0);

    private Handoffs() {}

    private interface Body {
        void run() throws Exception;
    }

    static void request(int number, Body body) throws Exception {
        body.run();
    }

    static int query(int number) {
        return number;
    }

    /** The argument is how many requests each of four clients makes. */
    public static void load(String each) throws Exception {
        int count = Integer.parseInt(each);
        ExecutorService clients = Executors.newFixedThreadPool(4);
        List<Future<?>> requests = new ArrayList<>();
        for (int i = 0; i < 4 * count; i++) {
            int number = i;
            requests.add(clients.submit(() -> {
                request(number, () -> everyWay(number));
                return null;
            }));
        }
        for (Future<?> request : requests) {
            request.get();
        }
        clients.shutdown();
    }

    private static void everyWay(int n) throws Exception {
        CountDownLatch done = new CountDownLatch(5);
        Runnable task = () -> {
            query(n);
            done.countDown();
        };
        POOL.execute(task);
        OVERRIDING.execute(task);
        FORK_JOIN.execute(task);
        threadPerTask().execute(task);
        new Thread() {
            @Override
            public void run() {
                task.run();
            }
        }.start();
        POOL.submit(() -> query(n)).get();
        TIMER.schedule(() -> query(n), 50, TimeUnit.MICROSECONDS).get();
        CompletableFuture.supplyAsync(() -> query(n), POOL)
                .thenApply(Handoffs::query)
                .thenApplyAsync(Handoffs::query, FORK_JOIN)
                .thenCombine(CompletableFuture.supplyAsync(() -> query(n)), (a, b) -> query(n))
                .join();
        FORK_JOIN
                .submit(() ->
                        IntStream.range(0, 8).parallel().map(i -> query(n)).sum())
                .get();
        done.await();
    }

    /** Virtual threads, where the JDK has them. */
    private static Executor threadPerTask() throws ReflectiveOperationException {
        return Runtime.version().feature() >= 21
                ? (Executor) Executors.class
                        .getMethod("newVirtualThreadPerTaskExecutor")
                        .invoke(null)
                : task -> new Thread(task).start();
    }

    public static void sharedFuture() throws Exception {
        CompletableFuture<Integer> shared = new CompletableFuture<>();
        List<CompletableFuture<?>> stages = new ArrayList<>(List.of(shared.thenRun(() -> query(0))));
        request(1, () -> {
            stages.add(shared.thenRun(() -> query(1)));
            stages.add(shared.thenRunAsync(() -> query(1), POOL));
            request(2, () -> shared.complete(0));
            stages.forEach(CompletableFuture::join);
        });
    }

    public static void sharedLambda() throws Exception {
        Runnable same = () -> {
            query(0);
            DONE.release();
        };
        SINGLE.execute(GATE::acquireUninterruptibly);
        request(1, () -> SINGLE.execute(same));
        request(2, () -> SINGLE.execute(same));
        GATE.release();
        DONE.acquire(2);
        request(3, () -> {
            SINGLE.execute(same);
            DONE.acquire();
        });
    }

    /** A consumer loop, a periodic task, a pool's new worker and a serial executor each begin in a request. */
    public static void longLived() throws Exception {
        BlockingQueue<Integer> mailbox = new LinkedBlockingQueue<>();
        Queue<Runnable> serial = new ArrayDeque<>(List.of(() -> query(4)));
        ExecutorService fresh = Executors.newSingleThreadExecutor();
        Thread consumer = new Thread(() -> {
            try {
                query(mailbox.take());
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        });
        request(1, () -> {
            consumer.start();
            mailbox.add(2);
            consumer.join();
            fresh.submit(() -> {}).get();
            Runnable once = () -> {
                query(3);
                throw new IllegalStateException("That ends a periodic task");
            };
            Future<?> periodic = TIMER.scheduleAtFixedRate(once, 0, 1, TimeUnit.MILLISECONDS);
            while (!periodic.isDone()) {
                Thread.onSpinWait();
            }
            POOL.submit(() -> serial.poll().run()).get();
        });
        fresh.submit(() -> query(5)).get();
        fresh.shutdown();
    }

    public static void resubmitting() throws Exception {
        request(
                1,
                () -> SINGLE.execute(new Runnable() {
                    private int runs;

                    @Override
                    public void run() {
                        if (runs++ == 0) {
                            GATE.acquireUninterruptibly();
                            SINGLE.execute(this);
                        } else {
                            query(2);
                            DONE.release();
                        }
                    }
                }));
        GATE.release();
        DONE.acquire();
    }

    public static void queued() throws Exception {
        request(1, () -> {
            SINGLE.execute(GATE::acquireUninterruptibly);
            Future<?> second = SINGLE.submit(() -> query(1));
            TIMER.schedule(() -> GATE.release(), 50, TimeUnit.MILLISECONDS);
            second.get();
        });
    }

    /** Leaves one task running and one in the queue. */
    public static void block() throws Exception {
        request(1, () -> {
            SINGLE.execute(() -> {
                DONE.release();
                GATE.acquireUninterruptibly();
            });
            SINGLE.execute(DONE::release);
            DONE.acquire();
        });
    }

    public static void release() throws InterruptedException {
        GATE.release();
        DONE.acquire();
    }
}
