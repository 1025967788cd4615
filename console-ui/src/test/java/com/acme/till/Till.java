package com.acme.till;

import java.io.IOException;

/** A program with no Telltale code in it. It rings up a sale for each byte of its input. */
public final class Till {
    private Till() {}

    public static void main(String[] arguments) throws IOException {
        System.out.println("ready");
        for (int read = System.in.read(); read >= 0; read = System.in.read()) {
            System.out.println("total " + total(21, 2));
        }
    }

    static int total(int cents, int items) {
        return cents * items;
    }
}
