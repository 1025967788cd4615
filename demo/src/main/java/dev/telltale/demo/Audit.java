package dev.telltale.demo;

import dev.telltale.Event;
import dev.telltale.Telltale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** The shop's own two handlers. One of them fails. */
final class Audit {
    static final String ID = "coupon-audit";

    private static final LongAdder REVENUE_CENTS = new LongAdder();
    private static final Map<String, LongAdder> COUPON_USES = new ConcurrentHashMap<>();

    private Audit() {}

    static void attach() {
        Telltale.attach("revenue", "shop.order.placed", event -> {
            Number cents = event.measurement("cents");
            REVENUE_CENTS.add(cents == null ? 0 : cents.longValue());
        });
        Telltale.attach(ID, "shop.order.*", Audit::countCoupon);
    }

    @SuppressWarnings("NullAway") // The planted fault: not every order has a coupon.
    private static void countCoupon(Event event) {
        String coupon = (String) event.metadata("coupon");
        COUPON_USES.computeIfAbsent(coupon.strip(), code -> new LongAdder()).increment();
    }
}
