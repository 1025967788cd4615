package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.reactive.PublisherSite;
import dev.telltale.internal.span.LiveSpan;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The subscriptions to the publishers that one method has returned. The first continues the span of the call. Each later
 * one, as after {@code retry}, runs the publisher's work again, and has a span of its own with its number.
 */
final class PublisherCalls extends PublisherSite {
    private final MethodSite site;

    PublisherCalls(MethodSite site) {
        this.site = site;
    }

    /**
     * What a relay keeps for {@link #subscribed}, in JDK types. The count is null for a publisher that only holds an error,
     * which Reactor may read several times for one subscription.
     */
    static Object note(AtomicReference<@Nullable PublisherCall> call, @Nullable AtomicInteger count, boolean mono) {
        return new @Nullable Object[] {call, count, mono};
    }

    @Override
    protected @Nullable Object @Nullable [] subscribed(Object note, long[] outer) {
        @Nullable Object[] parts = (Object[]) note;
        AtomicReference<?> waiting = (AtomicReference<?>) Objects.requireNonNull(parts[0]);
        int number = parts[1] instanceof AtomicInteger count ? count.incrementAndGet() : 0;
        if (waiting.getAndSet(null) instanceof PublisherCall call) {
            @Nullable Object[] route = call.subscribed(outer);
            if (route != null) {
                return route;
            }
        }
        if (number == 0 || !site.handle().enabled()) {
            return null;
        }
        LiveSpan span = site.handle().newSpan().with("subscription", number).startAsync();
        return new PublisherCall(site, span, Boolean.TRUE.equals(parts[2])).subscribed(outer);
    }
}
