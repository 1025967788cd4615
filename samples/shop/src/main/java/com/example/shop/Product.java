package com.example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** Something for sale. */
@Entity
public class Product {
    @Id
    private long id;

    private String name = "";
    private long cents;

    protected Product() {}

    Product(long id, String name, long cents) {
        this.id = id;
        this.name = name;
        this.cents = cents;
    }

    public long getId() {
        return id;
    }

    public String getName() {
        return name;
    }

    public long getCents() {
        return cents;
    }
}
