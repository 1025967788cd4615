package dev.telltale.demo;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The order history. It has the N+1 query. */
final class Orders {
    private static final SpanType LOAD = Telltale.span("shop.orders.load")
            .describe("Reads a customer's orders and their lines")
            .describeMeasurement("orders", "How many were found");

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

    private Map<Integer, List<Integer>> load(int customer) throws SQLException {
        return LOAD.call(span -> {
            Map<Integer, List<Integer>> orders = new LinkedHashMap<>();
            for (int order : database.select("orders", "select id from orders where customer = ?", customer)) {
                // One query for each order, where a join would do.
                orders.put(
                        order,
                        database.select("order_lines", "select product from order_lines where order_id = ?", order));
            }
            span.measure("orders", orders.size());
            return orders;
        });
    }
}
