package com.example.shop;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The shop's HTTP interface. */
@RestController
public class ShopController {
    private final ProductRepository catalogue;
    private final PurchaseRepository purchases;
    private final Checkout checkout;

    ShopController(ProductRepository catalogue, PurchaseRepository purchases, Checkout checkout) {
        this.catalogue = catalogue;
        this.purchases = purchases;
        this.checkout = checkout;
    }

    @GetMapping("/products/{id}")
    public ResponseEntity<Product> product(@PathVariable long id) {
        return ResponseEntity.of(catalogue.findById(id));
    }

    @PostMapping("/orders")
    public Purchase order(@RequestParam List<Long> products) {
        return checkout.place(products);
    }

    @GetMapping("/orders/count")
    public CompletableFuture<Long> orders() {
        return CompletableFuture.supplyAsync(purchases::count);
    }
}
