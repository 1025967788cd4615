package dev.telltale.internal.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.Names;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForeignNamesTest {
    private final ForeignNames names = new ForeignNames("foreign.", "foreign.other", ForeignNamesTest.class);

    @ParameterizedTest
    @CsvSource({
        "http.server.requests, http.server.requests",
        "SELECT * FROM shop..orders., SELECT___FROM_shop.orders",
        "GET /v2/orders/17, GET_/v2/orders/{id}",
        "job 123e4567-e89b-12d3-a456-426614174000, job_{id}",
        "blob/0af7651916cd43dd8448eb211c80319c, blob/{id}",
        "größe, größe",
        "'', unnamed",
        "..., unnamed",
        ", unnamed"
    })
    void aNameIsKeptAsFarAsItIsValidAndHoldsNoId(String foreign, String expected) {
        assertThat(names.span(foreign).prefix()).isEqualTo("foreign." + expected);
    }

    @Test
    void anyTextGivesAValidName() {
        Random random = new Random(7);
        String awkward = "a1. *\n\033\u00a0\u202e\ud83c\udf75";
        for (int i = 0; i < 100; i++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(400), 0, awkward.length()).forEach(at -> text.append(awkward.charAt(at)));

            assertThat(Names.check(names.span(text.toString()).stopEvent().name()))
                    .startsWith("foreign.");
        }
        assertThat(names.span("1 ".repeat(500)).prefix()).hasSizeLessThan(Names.MAX_LENGTH - Names.EXCEPTION.length());
    }

    @Test
    void pastTheLimitNewNamesShareOneAndKnownOnesGoOn() {
        assertThat(IntStream.range(0, 5 * ForeignNames.MAX_NAMES)
                        .mapToObj(i -> names.event("user" + i).name())
                        .distinct())
                .hasSize(ForeignNames.MAX_NAMES + 1);
        assertThat(names.span("new").prefix()).isEqualTo("foreign.other");
        assertThat(names.event(" user0 ").name()).isEqualTo("foreign.user0");
    }
}
