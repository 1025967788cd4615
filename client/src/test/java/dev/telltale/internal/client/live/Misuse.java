package dev.telltale.internal.client.live;

import dev.telltale.EventType;
import dev.telltale.Span;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;

/** What a careless program does with the library, for {@link Puppet} to do. Each returns how often its work ran. */
final class Misuse {
    private static final SpanType OUTER = Telltale.span("misuse.outer");
    private static final SpanType INNER = Telltale.span("misuse.inner");
    private static final EventType EVENT = Telltale.event("misuse.event");

    private Misuse() {}

    static long closeTwiceAndOutOfOrder(int count) {
        long leftClean = 0;
        for (int i = 0; i < count; i++) {
            Span outer = OUTER.start();
            Span inner = INNER.start();
            outer.close();
            inner.close();
            inner.close();
            outer.fail(new IllegalStateException("too late"));
            leftClean += Telltale.currentSpan().traceparent().isEmpty() ? 1 : 0;
        }
        return leftClean;
    }

    /** One thread stays blocked in a handler throughout, and one handler recurses until it is failed. */
    static long emitToUnrulyHandlers(int count) throws InterruptedException {
        CountDownLatch blocked = new CountDownLatch(1);
        CountDownLatch released = new CountDownLatch(1);
        Telltale.attach("blocks", "misuse.block", event -> {
            blocked.countDown();
            released.await();
        });
        Thread stuck = new Thread(() -> Telltale.event("misuse.block").emit());
        stuck.start();
        blocked.await();

        Telltale.attach(
                "recurses",
                "misuse.loop",
                event -> Telltale.event("misuse.loop").emit());
        Telltale.attach(
                "emits", "misuse.event", event -> Telltale.event("misuse.echo").emit());
        Telltale.attach("churns", "misuse.event", event -> {
            if (!Telltale.detach("passing")) {
                Telltale.attach("passing", "misuse.**", other -> {});
            }
        });
        LongAdder handled = new LongAdder();
        Telltale.attach("steady", "misuse.event", event -> handled.increment());
        Telltale.event("misuse.loop").emit();
        for (int i = 0; i < count; i++) {
            EVENT.emit();
        }
        released.countDown();
        stuck.join();
        return handled.sum();
    }

    static long emitChangingValues(int count) throws InterruptedException {
        List<Integer> list = new ArrayList<>();
        Map<Integer, Object> map = new HashMap<>();
        AtomicBoolean done = new AtomicBoolean();
        Thread changer = new Thread(() -> {
            for (int i = 0; !done.get(); i++) {
                list.add(i);
                map.put(i, list);
                if (i % 50 == 0) {
                    list.clear();
                    map.clear();
                }
            }
        });
        changer.start();
        long emitted = 0;
        for (; emitted < count; emitted++) {
            EVENT.with("list", list).with("map", map).emit();
        }
        done.set(true);
        changer.join();
        return emitted;
    }
}
