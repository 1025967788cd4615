package com.example.subject;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;

/** The inspected program. Each line names a static method in this package, whose result or error is printed. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) throws Exception {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        System.out.println("ready " + new Shop.Cart());
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            String[] words = line.split(" ", 3);
            Class<?> type = Class.forName("com.example.subject." + words[0]);
            Object result;
            try {
                result = words.length == 2
                        ? type.getMethod(words[1]).invoke(null)
                        : type.getMethod(words[1], String.class).invoke(null, words[2]);
            } catch (InvocationTargetException e) {
                result = e.getCause();
            }
            System.out.println("=> " + result);
        }
    }
}
