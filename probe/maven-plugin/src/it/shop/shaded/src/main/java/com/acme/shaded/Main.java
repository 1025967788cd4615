package com.acme.shaded;

import com.acme.library.Console;
import com.acme.library.Prices;
import dev.telltale.Emits;

@Emits("shop.opened")
public class Main {
    public static void main(String[] arguments) {
        Console.open();
        Prices.cents("tea");
    }
}
