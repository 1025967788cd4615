package dev.telltale.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.Json;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ValuesTest {
    private static final AtomicInteger APPLICATION_CALLS = new AtomicInteger();

    private record Login(String user, String password, Map<String, String> headers) {
        @Override
        public String user() {
            APPLICATION_CALLS.incrementAndGet();
            return "";
        }

        @Override
        public String toString() {
            return user();
        }
    }

    private static final class Foreign extends ArrayList<String> {
        @Override
        public Iterator<String> iterator() {
            APPLICATION_CALLS.incrementAndGet();
            return super.iterator();
        }
    }

    @SuppressWarnings("UnsynchronizedOverridesSynchronized")
    private static final class Sly extends RuntimeException {
        Sly() {
            super("plain", new IllegalStateException("root"));
        }

        @Override
        public String getMessage() {
            return "" + APPLICATION_CALLS.incrementAndGet();
        }

        @Override
        public Throwable getCause() {
            APPLICATION_CALLS.incrementAndGet();
            return this;
        }
    }

    @Test
    void objectsAreReadByFieldWithSecretsMaskedAtEveryLevel() {
        Object copy = Values.copy(new Login("u", "p", Map.of("X-Api-Key", "k")));

        assertThat(copy)
                .isEqualTo(Map.of(
                        "@class",
                        "Login",
                        "user",
                        "u",
                        "password",
                        "<masked>",
                        "headers",
                        Map.of("X-Api-Key", "<masked>")));
        assertThat(Values.copy("Set-Cookie", "c")).isEqualTo("<masked>");
    }

    @Test
    void noApplicationCodeRuns() {
        Sly sly = new Sly();
        Object copy = Values.copy(List.of(
                new Foreign(), Collections.unmodifiableList(new Foreign()), sly, Map.of(new Login("u", "p", null), 1)));

        assertThat(Json.write(copy)).contains("<Foreign>", "<UnmodifiableRandomAccessList>", "Sly: plain");
        assertThat(Throwables.stackLines(sly)).contains("Caused by: java.lang.IllegalStateException: root");
        assertThat(APPLICATION_CALLS).hasValue(0);
    }

    @Test
    void jdkValuesKeepTheirMeaning() {
        assertThat(Values.copy(List.of(
                        1.1f,
                        (short) 2,
                        'c',
                        new BigDecimal("19.90"),
                        Duration.ofSeconds(1),
                        TimeUnit.DAYS,
                        Optional.of(3),
                        new int[] {4},
                        new byte[9])))
                .isEqualTo(List.of(1.1, 2L, "c", "19.90", "PT1S", "DAYS", 3L, List.of(4L), "<byte[9]>"));
        assertThat(Values.copyNumber(new BigDecimal("19.90"))).isEqualTo(19.9);
    }

    @Test
    void cyclesAndDepthAreCut() {
        List<Object> cycle = new ArrayList<>();
        cycle.add(cycle);

        assertThat(Values.copy(cycle)).isEqualTo(List.of("<ArrayList, cycle>"));
        assertThat(Json.write(Values.copy(List.of(List.of(List.of(List.of(List.of(1))))))))
                .isEqualTo("[[[[\"<List12>\"]]]]");
    }

    @Test
    void hugeValuesAreCutAndSayByHowMuch() {
        List<Object> wide = new ArrayList<>(
                Collections.nCopies(1_000, new ArrayList<>(Collections.nCopies(1_000, "x".repeat(5_000)))));

        assertThat((String) Values.copy("x".repeat(1_000_000)))
                .hasSizeLessThan(2_100)
                .endsWith("<997952 more>");
        assertThat(((List<?>) Values.copy(new long[1_000_000])).get(32)).isEqualTo("<999968 more>");
        assertThat(Json.write(Values.copy(wide))).hasSizeLessThan(5_000);
        assertThat(Values.copy(BigInteger.ONE.shiftLeft(50_000_000))).isEqualTo("<BigInteger, huge>");
    }

    @Test
    void aValueThatChangesWhileItIsCopiedNeverThrows() {
        Map<Integer, Integer> changing = new HashMap<>();
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 2_000_000; i++) {
                changing.put(i, i);
                changing.remove(i - 20);
            }
        });
        do {
            assertThat(Values.copy(changing))
                    .satisfiesAnyOf(
                            copy -> assertThat(copy).isInstanceOf(Map.class),
                            copy -> assertThat(copy).isEqualTo("<HashMap, unreadable>"));
        } while (!writer.isDone());
    }

    @Test
    void aSecretKeyIsNotTakenForAHarmlessOneWithTheSameHash() {
        assertThat("tokfO").hasSameHashCodeAs("token");

        assertThat(List.of("tokfO", "token", "tokfO", "token"))
                .map(Secrets::isSecret)
                .containsExactly(false, true, false, true);
    }

    @Test
    void theListOfSecretWordsCanBeChanged() {
        assertThat(Secrets.words("IBAN, -token")).contains("iban", "password").doesNotContain("token");
    }
}
