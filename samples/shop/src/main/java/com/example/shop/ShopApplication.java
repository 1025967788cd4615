package com.example.shop;

import java.util.List;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Serves {@code GET /products/1}, {@code POST /orders?products=1,2} and {@code GET /orders/count}. */
@SpringBootApplication
public class ShopApplication {
    public static void main(String[] arguments) {
        SpringApplication.run(ShopApplication.class, arguments);
    }

    @Bean
    ApplicationRunner stock(ProductRepository products) {
        return arguments -> {
            products.saveAll(List.of(new Product(1, "Kettle", 2_900), new Product(2, "Teapot", 1_850)));
            System.out.println("The shop is open");
        };
    }
}
