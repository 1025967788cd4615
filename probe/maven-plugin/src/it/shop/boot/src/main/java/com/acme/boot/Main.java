package com.acme.boot;

import com.acme.library.Console;
import com.acme.library.Prices;
import com.acme.library.RequiresRole;
import dev.telltale.Traced;

public class Main {
    public static void main(String[] arguments) {
        Console.open();
        refund("admin");
        try {
            refund("guest");
        } catch (SecurityException e) {
            System.out.println(e.getMessage());
        }
    }

    @RequiresRole("admin")
    @Traced(service = "till", locals = "cents", level = System.Logger.Level.DEBUG)
    private static void refund(String role) {
        int cents = Prices.cents("tea");
        System.out.println("refunded " + cents);
    }
}
