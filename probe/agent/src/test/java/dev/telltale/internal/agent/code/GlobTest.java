package dev.telltale.internal.agent.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
    @ParameterizedTest
    @CsvSource({
        "Cart, com.acme.Cart, true",
        "Cart, com.acme.BigCart, false",
        "Cart.Line, com.acme.Cart$Line, true",
        "Line, com.acme.Cart$Line, true",
        "com.acme.*, com.acme.repo.Orders, true",
        "acme.Cart, com.acme.Cart, false",
        "*Repository, com.acme.OrderRepository, true"
    })
    void classPatternMayLeaveOutThePackage(String pattern, String name, boolean expected) {
        assertThat(new Glob(pattern).matchesClass(name)).isEqualTo(expected);
    }

    @Test
    void agreesWithARegularExpression() {
        Random random = new Random(3);
        for (int i = 0; i < 20_000; i++) {
            String pattern = text(random, "ab*");
            String name = text(random, "ab");
            assertThat(new Glob(pattern).matches(name))
                    .as("%s on %s", pattern, name)
                    .isEqualTo(name.matches(pattern.replace("*", ".*")));
        }
    }

    private static String text(Random random, String letters) {
        StringBuilder text = new StringBuilder();
        random.ints(random.nextInt(7), 0, letters.length()).forEach(at -> text.append(letters.charAt(at)));
        return text.toString();
    }
}
