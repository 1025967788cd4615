package com.example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

/** An order that was placed. */
@Entity
public class Purchase {
    @Id
    @GeneratedValue
    private long id;

    private long cents;

    protected Purchase() {}

    Purchase(long cents) {
        this.cents = cents;
    }

    public long getId() {
        return id;
    }

    public long getCents() {
        return cents;
    }
}
