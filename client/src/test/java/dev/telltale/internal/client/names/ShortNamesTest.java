package dev.telltale.internal.client.names;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.NamePattern;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShortNamesTest {
    @Test
    void aMethodLosesItsPackage() {
        assertThat(ShortNames.alone("com.acme.web.OwnerController.show")).isEqualTo("OwnerController.show");
        assertThat(ShortNames.alone("com.acme.Cart$Line.total.stop")).isEqualTo("Cart$Line.total.stop");
        assertThat(ShortNames.alone("com.acme.Cart.Line.new")).isEqualTo("Cart.Line.new");
        assertThat(ShortNames.alone("java.net.URI.create")).isEqualTo("URI.create");
    }

    @Test
    void otherTextStaysWhole() {
        for (String text : List.of(
                "shop.cart.add",
                "shop.cart.Added",
                "http.GET.orders",
                "shop.Cart.add.slow",
                "GET /a.B.c",
                "shop.Cart/Add",
                "select a.B.c from t",
                "Cart.total",
                "",
                ".",
                "a..B.c",
                "a.Bc.")) {
            assertThat(ShortNames.alone(text)).isEqualTo(text);
        }
    }

    @Test
    void onlyNamesThatClashAreLengthenedAndOnlyAsFarAsNeeded() {
        List<String> full = List.of(
                "com.acme.billing.Cart.total",
                "com.acme.shop.Cart.total",
                "org.other.shop.Cart.total",
                "com.acme.shop.Cart.add",
                "Tax.rate",
                "com.acme.Tax.rate");
        assertThat(full.stream().map(ShortNames.among(full)::of))
                .containsExactly(
                        "billing.Cart.total",
                        "acme.shop.Cart.total",
                        "other.shop.Cart.total",
                        "Cart.add",
                        "Tax.rate",
                        "acme.Tax.rate");
    }

    @Test
    void aShortNameWorksAsAPattern() {
        String full = "com.acme.shop.Cart.total";
        assertThat(List.of("Cart.total", "shop.Cart.total", "Cart.*", "com.acme.**"))
                .allMatch(typed -> ShortNames.matches(NamePattern.parse(typed), full));
        assertThat(List.of("billing.Cart.total", "total", "*.*", "shop.**", "art.total"))
                .noneMatch(typed -> ShortNames.matches(NamePattern.parse(typed), full));
    }
}
