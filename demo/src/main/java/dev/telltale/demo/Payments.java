package dev.telltale.demo;

import dev.telltale.EventType;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.util.concurrent.atomic.AtomicLong;

/** The payment gateway's client. It has the slow tail and the occasional exception. */
final class Payments {
    private static final int TIMES_OUT_EVERY = 17;
    private static final int DECLINES_EVERY = 13;

    private static final SpanType CHARGE = Telltale.span("shop.payment.charge")
            .describe("Takes a payment, trying again if the gateway times out")
            .describeMetadata("card_token", "Masked, because its key looks secret")
            .describeMetadata("attempts", "Calls made to the gateway")
            .describeMeasurement("cents", "The amount");
    private static final EventType TIMEOUT =
            Telltale.event("shop.payment.timeout").describe("The gateway did not answer in time");

    private final AtomicLong charges = new AtomicLong();

    void charge(int cents, String cardToken) throws CardDeclinedException, InterruptedException {
        long number = charges.incrementAndGet();
        try (dev.telltale.Span span =
                CHARGE.measure("cents", cents).with("card_token", cardToken).start()) {
            boolean timesOut = number % TIMES_OUT_EVERY == 0;
            span.with("attempts", timesOut ? 2 : 1);
            if (timesOut) {
                Remote.call(250, 400);
                TIMEOUT.emit();
            }
            Remote.call(6, 12);
            if (number % DECLINES_EVERY == 0) {
                CardDeclinedException declined = new CardDeclinedException("The bank declined " + cents + " cents");
                span.fail(declined);
                throw declined;
            }
        }
    }
}
