package com.acme.library;

import dev.telltale.Memoize;
import dev.telltale.Traced;
import java.util.function.Function;

public class Prices {
    @Traced(oneShot = true, mapResult = Euros.class)
    @Memoize("shop.price")
    public static int cents(String product) {
        return product.length() * 100;
    }

    private static class Euros implements Function<Integer, Integer> {
        @Override
        public Integer apply(Integer cents) {
            return cents / 100;
        }
    }
}
