package dev.telltale.demo;

import dev.telltale.Emits;
import dev.telltale.Emits.Field;
import dev.telltale.Telltale;
import dev.telltale.Traced;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The order history. It has the N+1 query. */
final class Orders {
    private final Database database;

    Orders(Database database) {
        this.database = database;
    }

    String history(int customer) throws SQLException {
        StringBuilder page = new StringBuilder();
        load(customer)
                .forEach((order, products) -> page.append("Order ")
                        .append(order)
                        .append(": ")
                        .append(products)
                        .append('\n'));
        return page.toString();
    }

    /** Reads a customer's orders and their lines. */
    @Traced
    @Emits(
            value = "shop.orders.load",
            span = true,
            measurements = @Field(name = "orders", type = int.class, description = "How many were found"))
    private Map<Integer, List<Integer>> load(int customer) throws SQLException {
        Map<Integer, List<Integer>> orders = new LinkedHashMap<>();
        for (int order : database.select("orders", "select id from orders where customer = ?", customer)) {
            // One query for each order, where a join would do.
            orders.put(
                    order, database.select("order_lines", "select product from order_lines where order_id = ?", order));
        }
        Telltale.currentSpan().measure("orders", orders.size());
        return orders;
    }
}
