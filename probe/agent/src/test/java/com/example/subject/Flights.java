package com.example.subject;

import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** A Flight Recorder event of the program's own. */
@Name("shop.OrderPlaced")
@Label("Order placed")
public final class Flights extends Event {
    long cents = 4_200;
    String customer = "c-17";

    public static void place() {
        new Flights().commit();
    }
}
