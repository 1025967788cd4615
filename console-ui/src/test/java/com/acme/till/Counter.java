package com.acme.till;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

/** A program with no Telltale code in it. For each line of input it serves five customers, each for that many milliseconds. */
public final class Counter {
    private Counter() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.out.println("ready");
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            for (int i = 0; i < 5; i++) {
                Clerk.serve(Integer.parseInt(line));
            }
        }
    }

    /** It is loaded only when the first customer comes. */
    private static final class Clerk {
        static void serve(int millis) throws InterruptedException {
            Thread.sleep(millis);
        }
    }
}
