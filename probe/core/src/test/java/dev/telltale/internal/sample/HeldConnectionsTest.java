package dev.telltale.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HeldConnectionsTest {
    private final Object orders = new Object();
    private final Object reports = new Object();
    private final List<Object> connections = new CopyOnWriteArrayList<>();
    private final CountDownLatch done = new CountDownLatch(1);

    @BeforeEach
    void start() {
        HeldConnections.start();
    }

    @AfterEach
    void stop() {
        done.countDown();
        HeldConnections.stop();
    }

    @Test
    void aWaiterIsGivenTheHoldersOfItsOwnPoolWithTheLongestFirst() {
        hold(reports, 1);
        Thread later = hold(orders, 3);
        Thread earlier = hold(orders, 2);

        HeldConnections.asking(orders);

        assertThat(holdersForThisThread()).containsExactly(earlier, later);
        HeldConnections.released(connections.get(2));
        assertThat(holdersForThisThread()).containsExactly(later);
    }

    @Test
    void thePoolInsideAWrapperCounts() {
        Thread holder = hold(orders, 1);
        hold(reports, 2);

        HeldConnections.asking(new Object());
        HeldConnections.asking(orders);

        assertThat(holdersForThisThread()).containsExactly(holder);
    }

    @Test
    void aThreadThatGotNoConnectionNeitherAsksNorHolds() {
        HeldConnections.asking(orders);
        HeldConnections.answered(null, 1);

        assertThat(HeldConnections.poolAskedBy(Thread.currentThread())).isNull();
        HeldConnections.asking(orders);
        assertThat(holdersForThisThread()).isEmpty();
    }

    private static List<Thread> holdersForThisThread() {
        return HeldConnections.holders(HeldConnections.poolAskedBy(Thread.currentThread()));
    }

    private Thread hold(Object pool, long sinceNanos) {
        Object connection = new Object();
        Thread holder = new Thread(() -> {
            HeldConnections.asking(pool);
            HeldConnections.answered(connection, sinceNanos);
            connections.add(connection);
            try {
                done.await();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        holder.start();
        await().until(() -> connections.contains(connection));
        return holder;
    }
}
