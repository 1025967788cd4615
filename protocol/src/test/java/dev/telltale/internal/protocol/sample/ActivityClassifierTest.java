package dev.telltale.internal.protocol.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ActivityClassifierTest {
    private static final String PARK = "jdk.internal.misc.Unsafe.park! java.util.concurrent.locks.LockSupport.park ";

    /** Frames are written innermost first. A "!" marks a native method. */
    @ParameterizedTest
    @CsvSource({
        "RUNNING, RUNNABLE, com.acme.Cart.total",
        "RUNNING, RUNNABLE, java.util.zip.Deflater.deflateBytesBytes! com.acme.Cart.total",
        "LOCK, BLOCKED, com.acme.Cart.total",
        "WAITING, BLOCKED, java.lang.Object.wait! com.acme.Cart.total",
        "LOCK, WAITING, " + PARK
                + "java.util.concurrent.locks.AbstractQueuedSynchronizer.acquire java.util.concurrent.locks.ReentrantLock.lock com.acme.Cart.total",
        "LOCK, WAITING, " + PARK
                + "java.util.concurrent.locks.ReentrantLock.lock org.lib.ConnectionPool.borrow com.acme.Cart.total",
        "POOL, TIMED_WAITING, " + PARK
                + "java.util.concurrent.SynchronousQueue.poll org.lib.ConcurrentBag.borrow com.acme.Cart.total",
        "POOL, WAITING, " + PARK + "java.util.concurrent.Semaphore.acquire com.acme.Cart.total",
        "POOL, WAITING, " + PARK + "java.util.concurrent.ArrayBlockingQueue.take com.acme.PrinterPool.borrow",
        "IDLE, WAITING, " + PARK + "java.util.concurrent.LinkedBlockingQueue.take org.lib.ThreadPoolExecutor.getTask",
        "IDLE, WAITING, " + PARK + "java.util.concurrent.LinkedBlockingQueue.take com.acme.Consumer.run",
        "WAITING, WAITING, " + PARK + "java.util.concurrent.CompletableFuture.join com.acme.Cart.total",
        "WAITING, WAITING, " + PARK + "java.util.concurrent.Semaphore.acquire org.lib.Flusher.run",
        "SLEEP, TIMED_WAITING, java.lang.Thread.sleep! com.acme.Cart.total",
        "SLEEP, TIMED_WAITING, jdk.internal.misc.Unsafe.park! java.util.concurrent.locks.LockSupport.parkNanos com.acme.Cart.total",
        "NETWORK, RUNNABLE, sun.nio.ch.SocketDispatcher.read0! sun.nio.ch.NioSocketImpl.read com.acme.Cart.total",
        "NETWORK, RUNNABLE, java.net.Inet6AddressImpl.lookupAllHostAddr! com.acme.Cart.total",
        "NETWORK, WAITING, " + PARK + "sun.nio.ch.Poller.poll sun.nio.ch.NioSocketImpl.read com.acme.Cart.total",
        "NETWORK, WAITING, " + PARK
                + "java.util.concurrent.CompletableFuture.get jdk.internal.net.http.HttpClientImpl.send com.acme.Cart.total",
        "IDLE, RUNNABLE, sun.nio.ch.Net.accept! sun.nio.ch.NioSocketImpl.accept com.acme.Server.run",
        "IDLE, RUNNABLE, sun.nio.ch.EPoll.wait! sun.nio.ch.SelectorImpl.select org.lib.EventLoop.run",
        "FILE, RUNNABLE, java.io.FileOutputStream.writeBytes! com.acme.Cart.total",
        "FILE, RUNNABLE, sun.nio.ch.FileDispatcherImpl.force0! sun.nio.ch.FileChannelImpl.force com.acme.Cart.total",
        "WAITING, RUNNABLE, java.io.FileInputStream.readBytes! java.lang.ProcessImpl$ProcessPipeInputStream.read com.acme.Cart.total"
    })
    void theInnermostFramesTellWhatAThreadDoes(Activity expected, Thread.State state, String frames) {
        assertThat(ActivityClassifier.classify(state, stack(frames), 0)).isEqualTo(expected);
    }

    @Test
    void aKafkaConsumerThatWaitsForRecordsIsIdleButNotOneThatCommits() {
        String frames =
                "sun.nio.ch.EPoll.wait! org.apache.kafka.clients.consumer.KafkaConsumer.CALL com.acme.Orders.read";

        assertThat(ActivityClassifier.classify(Thread.State.RUNNABLE, stack(frames.replace("CALL", "poll")), 0))
                .isEqualTo(Activity.IDLE);
        assertThat(ActivityClassifier.classify(Thread.State.RUNNABLE, stack(frames.replace("CALL", "commitSync")), 0))
                .isEqualTo(Activity.NETWORK);
    }

    @Test
    void aNativeCallThatUsesNoProcessorTimeIsAWait() {
        long second = 1_000_000_000;
        assertThat(ActivityClassifier.classify(
                        Thread.State.RUNNABLE, stack("org.lib.Device.next! com.acme.Cart.total"), second))
                .isEqualTo(Activity.WAITING);
        assertThat(ActivityClassifier.classify(
                        Thread.State.RUNNABLE, stack("java.io.FileInputStream.readBytes! com.acme.Prompt.ask"), second))
                .isEqualTo(Activity.WAITING);
    }

    private static CallStack stack(String frames) {
        return CallStack.of(Stream.of(frames.split(" "))
                .map(frame -> new CodeLocation(
                        frame.substring(0, frame.lastIndexOf('.')),
                        frame.substring(frame.lastIndexOf('.') + 1).replace("!", ""),
                        "",
                        frame.endsWith("!") ? CodeLocation.NATIVE : 1,
                        frame.startsWith("com.acme")
                                ? CodeLocation.Origin.APPLICATION
                                : frame.startsWith("org.") ? CodeLocation.Origin.LIBRARY : CodeLocation.Origin.JDK))
                .toList());
    }
}
