package com.example.shop;

import java.util.List;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Prices an order, with one query for each product, and saves it. */
@Service
public class Checkout {
    private final ProductRepository products;
    private final PurchaseRepository purchases;

    Checkout(ProductRepository products, PurchaseRepository purchases) {
        this.products = products;
        this.purchases = purchases;
    }

    @Transactional
    public Purchase place(List<Long> productIds) {
        long cents = 0;
        for (long id : productIds) {
            cents += products.findById(id).orElseThrow().getCents();
        }
        return purchases.save(new Purchase(cents));
    }
}
