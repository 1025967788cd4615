package com.acme.library;

import dev.telltale.Emits;

@Emits("shop.never")
class NeverLoaded {
    static {
        System.out.println("loaded");
    }
}
