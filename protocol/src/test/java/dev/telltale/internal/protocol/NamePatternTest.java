package dev.telltale.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamePatternTest {
    @Property(tries = 2_000, seed = "3")
    void matchingAgreesWithARegularExpression(
            @ForAll("patterns") List<String> pattern, @ForAll("names") List<String> name) {
        String regex = pattern.stream()
                .map(segment -> segment.equals("**") ? "(/\\w)*" : segment.equals("*") ? "/\\w" : "/" + segment)
                .collect(Collectors.joining());
        assertThat(NamePattern.parse(String.join(".", pattern)).matches(String.join(".", name)))
                .isEqualTo(("/" + String.join("/", name)).matches(regex));
    }

    @Provide
    Arbitrary<List<String>> patterns() {
        return Arbitraries.of("a", "b", "*", "**").list().ofMinSize(1).ofMaxSize(5);
    }

    @Provide
    Arbitrary<List<String>> names() {
        return Arbitraries.of("a", "b").list().ofMinSize(1).ofMaxSize(6);
    }

    @ParameterizedTest
    @CsvSource({
        "shop.db.query,shop,true",
        "shop.**,shop.db,true",
        "*.db.*,shop,true",
        "shop,shop.db,false",
        "shopping.*,shop,false"
    })
    void aPatternIsListedUnderPrefixesThatItCanReach(String pattern, String prefix, boolean listed) {
        assertThat(NamePattern.parse(pattern).matchesAtOrBelow(prefix)).isEqualTo(listed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a..b", ".a", "a.", "a b", "a\u001bb", "shop*", "***"})
    void badPatternsAndNamesAreRefused(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> NamePattern.parse(text))
                .withMessageNotContaining("\u001b");
        assertThatIllegalArgumentException().isThrownBy(() -> Names.check(text));
    }
}
