package com.acme.library;

import lombok.Getter;

/** Compiles only if Lombok runs beside Telltale's processor. */
public class Basket {
    @Getter
    private int items;

    public boolean isEmpty() {
        return getItems() == 0;
    }
}
