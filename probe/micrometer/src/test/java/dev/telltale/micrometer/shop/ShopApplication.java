package dev.telltale.micrometer.shop;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** A web application that names nothing of the bridge. It prints each span that ends. */
@SpringBootApplication
@RestController
public class ShopApplication {
    private static class Spans {
        static final SpanType QUERY = Telltale.span("shop.db.query");
    }

    public static void main(String[] arguments) {
        ApplicationContext context = SpringApplication.run(ShopApplication.class, arguments);
        Telltale.attach("print", List.of("**.stop", "**.exception"), event -> {
            System.out.println(
                    event + " span=" + event.spanId() + " parent=" + event.parentId() + " " + event.traceId());
        });
        System.out.println("boot=" + SpringBootVersion.getVersion()
                + " registries=" + String.join(",", context.getBeanNamesForType(ObservationRegistry.class))
                + " name=" + System.getProperty("telltale.name")
                + " port=" + context.getEnvironment().getProperty("local.server.port"));
    }

    @GetMapping("/orders/{id}")
    String order(@PathVariable("id") int id) {
        return Spans.QUERY.with("iban", "DE02").call(span -> "order " + id);
    }

    @GetMapping("/broken")
    String broken() {
        throw new IllegalStateException("out of tea");
    }
}
