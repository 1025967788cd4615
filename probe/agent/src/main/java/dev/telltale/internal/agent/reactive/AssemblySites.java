package dev.telltale.internal.agent.reactive;

import dev.telltale.internal.agent.hook.ResultReplacingHook;
import dev.telltale.internal.sample.CallSites;
import dev.telltale.internal.span.LiveSpan;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Finds the application's line for a reactive query or request. That line is on the stack only while the publisher is
 * assembled, and the span starts later, at the subscription. So now and then the stack is taken at assembly, and its key
 * travels in the scope of the subscription.
 */
public final class AssemblySites {
    private static final int KEPT = 64;

    /** They stay here, because a throwable keeps the classes of its frames alive. */
    private static final AtomicReferenceArray<@Nullable Site> SITES = new AtomicReferenceArray<>(KEPT);

    private static final AtomicLong LAST_KEY = new AtomicLong();

    private static final PublisherSite CARRIER = new PublisherSite() {
        @Override
        protected @Nullable Object @Nullable [] subscribed(Object key, long[] outer) {
            // The outermost library is the one that the application called.
            return ReactiveScopes.site(outer) != 0 ? null : new SitedSubscription(outer, (Long) key).start();
        }
    };

    private record Site(long key, CallSites.Site stack) {}

    /** Runs in a copy of its subscriber's scope, which must still count the time that is worked there. */
    private static final class SitedSubscription extends SubscriptionObserver {
        private final long[] outer;
        private final long[] copy;

        SitedSubscription(long[] outer, long key) {
            this.outer = outer;
            this.copy = ReactiveScopes.withSite(outer, key);
        }

        @Nullable
        Object[] start() {
            return observe(outer, copy);
        }

        @Override
        protected void next(@Nullable Object value) {
            ReactiveScopes.moveBusyTime(copy, outer);
        }

        @Override
        protected void terminated(@Nullable Throwable error) {
            stopObserving();
            ReactiveScopes.moveBusyTime(copy, outer);
            ReactiveScopes.end(copy);
        }

        @Override
        protected void cancelled() {
            terminated(null);
        }

        @Override
        protected void cutShort(String reason) {
            terminated(null);
        }
    }

    private AssemblySites() {}

    /**
     * For the entry of a library's method that the application calls, and that returns the publisher of one call.
     *
     * @param shape equal for calls that differ only in their values
     */
    public static @Nullable ResultReplacingHook note(int shape) {
        CallSites.Site stack = CallSites.takeAhead(shape, System.nanoTime());
        if (stack == null) {
            return null;
        }
        long key = LAST_KEY.incrementAndGet();
        SITES.set((int) (key % KEPT), new Site(key, stack));
        return (thread, publisher) -> CARRIER.wrapIfPossible(publisher, key);
    }

    /** Gives a span that has just started the line that its scope carries, if there is one. */
    public static void apply(long[] scope, LiveSpan span) {
        long key = ReactiveScopes.site(scope);
        Site site = key == 0 ? null : SITES.get((int) (key % KEPT));
        if (site != null && site.key == key) {
            CallSites.attach(span, site.stack);
        }
    }
}
