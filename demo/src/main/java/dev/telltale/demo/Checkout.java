package dev.telltale.demo;

import dev.telltale.Emits;
import dev.telltale.Emits.Field;
import dev.telltale.EventType;
import dev.telltale.Memoize;
import dev.telltale.Telltale;
import dev.telltale.Traced;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;

/** Places an order: checks stock and fraud side by side on the worker pool, takes the payment, and sends a receipt. */
final class Checkout {
    private static final int ZONES = 8;

    @Emits(
            value = "shop.order.placed",
            description = "An order was paid for",
            measurements = @Field(name = "cents", type = int.class, description = "Its total"),
            metadata = {
                @Field(name = "cart", type = Cart.class, description = "What was bought"),
                @Field(name = "coupon", type = String.class, description = "The coupon's code, or null")
            })
    private static final EventType PLACED = Telltale.event("shop.order.placed");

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
        int cents = shippingCents(customer % ZONES);
        for (int product : cart.products()) {
            cents += catalog.cents(product);
        }
        together(List.of(() -> reserve(cart), () -> checkForFraud(customer)));
        payments.charge(cents, "tok_" + customer);
        database.update("customers", "update customers set last_total = ? where id = ?", cents, customer);
        PLACED.measure("cents", cents)
                .with("cart", cart)
                .with("coupon", random.nextInt(4) == 0 ? null : "WELCOME")
                .emit();
        workers.submit(Checkout::mailReceipt);
        return "Paid " + cents + " cents.\n";
    }

    /** The carrier's rates do not change while the shop runs, so each is asked for once. */
    @Memoize("shop.shipping.rate")
    private static int shippingCents(int zone) throws InterruptedException {
        Remote.call(2, 4);
        return 300 + 50 * zone;
    }

    /** Asks the fraud service about a customer. */
    @Traced("shop.fraud.check")
    @SuppressWarnings("UnusedVariable") // The span records it.
    private static int checkForFraud(int customer) throws InterruptedException {
        return Remote.call(3, 6);
    }

    /** Mails the receipt, after the response. */
    @Traced("shop.mail.receipt")
    private static int mailReceipt() throws InterruptedException {
        return Remote.call(2, 5);
    }

    /** Sets the cart's products aside. */
    @Traced(service = "stock")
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
