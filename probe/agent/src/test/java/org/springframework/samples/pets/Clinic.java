package org.springframework.samples.pets;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.data.repository.Repository;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.stereotype.Service;

/** A Spring application whose own package starts as Spring's do. It serves one visit for each line of input. */
@EnableAsync
public class Clinic {
    /** Spring Data implements such an interface with a JDK proxy. */
    public interface Owners extends Repository<String, Integer> {
        String findName();
    }

    @Service
    public static class Reminders {
        @Async
        public CompletableFuture<String> send() {
            return CompletableFuture.completedFuture(Thread.currentThread().getName());
        }

        public void check() {}
    }

    public static void main(String[] arguments) throws Exception {
        Owners owners = (Owners) Proxy.newProxyInstance(
                Clinic.class.getClassLoader(), new Class<?>[] {Owners.class}, (proxy, method, given) -> "Ada");
        try (AnnotationConfigApplicationContext context =
                new AnnotationConfigApplicationContext(Clinic.class, Reminders.class)) {
            Reminders reminders = context.getBean(Reminders.class);
            BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            System.out.println("ready");
            while (input.readLine() != null) {
                owners.findName();
                reminders.check();
                System.out.println("=> " + reminders.send().join());
            }
        }
    }
}
