package dev.telltale.demo;

import dev.telltale.EventType;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;

/** Places an order: checks stock and fraud side by side on the worker pool, takes the payment, and sends a receipt. */
final class Checkout {
    private static final SpanType RESERVE =
            Telltale.span("shop.stock.reserve").describe("Sets the cart's products aside");
    private static final SpanType FRAUD =
            Telltale.span("shop.fraud.check").describe("Asks the fraud service about a customer");
    private static final SpanType RECEIPT =
            Telltale.span("shop.mail.receipt").describe("Mails the receipt, after the response");
    private static final EventType PLACED = Telltale.event("shop.order.placed")
            .describe("An order was paid for")
            .describeMeasurement("cents", "Its total")
            .describeMetadata("cart", "What was bought")
            .describeMetadata("coupon", "The coupon's code, or null");

    private record Cart(int customer, List<Integer> products) {}

    private final Database database;
    private final Catalog catalog;
    private final ExecutorService workers;
    private final Payments payments = new Payments();

    Checkout(Database database, Catalog catalog, ExecutorService workers) {
        this.database = database;
        this.catalog = catalog;
        this.workers = workers;
    }

    String place(int customer) throws SQLException, CardDeclinedException, InterruptedException {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        Cart cart =
                new Cart(customer, random.ints(3, 0, Database.PRODUCTS).boxed().toList());
        int cents = 0;
        for (int product : cart.products()) {
            cents += catalog.cents(product);
        }
        together(List.of(
                () -> RESERVE.call(span -> reserve(cart)),
                () -> FRAUD.with("customer", customer).call(span -> Remote.call(3, 6))));
        payments.charge(cents, "tok_" + customer);
        database.update("customers", "update customers set last_total = ? where id = ?", cents, customer);
        PLACED.measure("cents", cents)
                .with("cart", cart)
                .with("coupon", random.nextInt(4) == 0 ? null : "WELCOME")
                .emit();
        workers.submit(() -> RECEIPT.call(span -> Remote.call(2, 5)));
        return "Paid " + cents + " cents.\n";
    }

    private int reserve(Cart cart) throws SQLException {
        for (int product : cart.products()) {
            database.update("products", "update products set stock = stock - 1 where id = ?", product);
        }
        return cart.products().size();
    }

    private void together(List<Callable<Integer>> tasks) throws InterruptedException {
        for (Future<Integer> result : workers.invokeAll(tasks)) {
            try {
                result.get();
            } catch (ExecutionException e) {
                throw new IllegalStateException("A step of the checkout failed", e.getCause());
            }
        }
    }
}
