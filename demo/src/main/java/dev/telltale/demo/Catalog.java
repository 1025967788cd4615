package dev.telltale.demo;

import dev.telltale.Emits;
import dev.telltale.Emits.Field;
import dev.telltale.EventType;
import dev.telltale.Telltale;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Products and their prices, which are cached for a few seconds. */
@Emits(
        value = "shop.cache.hit",
        description = "A price came from memory",
        metadata = @Field(name = "product", type = int.class, description = "Its id"))
@Emits(
        value = "shop.cache.miss",
        description = "A price had to be read",
        metadata = @Field(name = "product", type = int.class, description = "Its id"))
final class Catalog {
    private static final long FRESH_NANOS = 5_000_000_000L;

    private static final EventType HIT = Telltale.event("shop.cache.hit");
    private static final EventType MISS = Telltale.event("shop.cache.miss");

    private record Price(int cents, long readNanos) {}

    private final Database database;
    private final Map<Integer, Price> prices = new ConcurrentHashMap<>();

    Catalog(Database database) {
        this.database = database;
    }

    String page(int category) throws SQLException {
        StringBuilder page = new StringBuilder();
        for (int product : database.select("products", "select id from products where category = ?", category)) {
            page.append("Product ")
                    .append(product)
                    .append(": ")
                    .append(cents(product))
                    .append(" cents\n");
        }
        return page.toString();
    }

    int cents(int product) throws SQLException {
        Price price = prices.get(product);
        if (price != null && System.nanoTime() - price.readNanos() < FRESH_NANOS) {
            HIT.with("product", product).emit();
            return price.cents();
        }
        MISS.with("product", product).emit();
        int cents = database.select("products", "select cents from products where id = ?", product)
                .get(0);
        prices.put(product, new Price(cents, System.nanoTime()));
        return cents;
    }
}
