package dev.telltale.demo;

import dev.telltale.Emits;
import dev.telltale.Emits.Field;
import dev.telltale.EventType;
import dev.telltale.Span;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.util.concurrent.atomic.AtomicLong;

/** The payment gateway's client. It has the slow tail and the occasional exception. */
@Emits(
        value = "shop.payment.charge",
        span = true,
        description = "Takes a payment, trying again if the gateway times out",
        measurements = @Field(name = "cents", type = int.class, description = "The amount"),
        metadata = {
            @Field(name = "card_token", type = String.class, description = "Masked, because its key looks secret"),
            @Field(name = "attempts", type = int.class, description = "Calls made to the gateway")
        })
@Emits(value = "shop.payment.timeout", description = "The gateway did not answer in time")
final class Payments {
    private static final int TIMES_OUT_EVERY = 17;
    private static final int DECLINES_EVERY = 13;

    private static final SpanType CHARGE = Telltale.span("shop.payment.charge");
    private static final EventType TIMEOUT = Telltale.event("shop.payment.timeout");

    private final AtomicLong charges = new AtomicLong();

    void charge(int cents, String cardToken) throws CardDeclinedException, InterruptedException {
        long number = charges.incrementAndGet();
        try (Span span =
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
