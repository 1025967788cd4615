package dev.telltale.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormsTest {
    @ParameterizedTest
    @CsvSource({
        "999,999ns",
        "1000,1.00us",
        "12500,12.5us",
        "999499,999us",
        "999500,1.00ms",
        "9995000,10.0ms",
        "1200000000,1.20s",
        "185000000000,3m05s",
        "7260000000000,2h01m",
        "-1500,-1.50us"
    })
    void durationsAreShownToThreeDigits(long nanos, String text) {
        assertThat(Durations.format(nanos)).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource({"10ms,10000000", "1.5s,1500000000", "2 MIN,120000000000", "3\u00b5s,3000", ".5h,1800000000000"})
    void durationsAreReadWithTheirUnits(String text, long nanos) {
        assertThat(Durations.parseNanos(text)).hasValue(nanos);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10", "ms", "1,5s", "-1s", "5 days", "9999999999h"})
    void otherTextIsNoDuration(String text) {
        assertThat(Durations.parseNanos(text)).isEmpty();
    }

    @Test
    void controlCharactersAreEscaped() {
        assertThat(Text.escape("a\u001b[2J\n\u009b\u202e\u65e5")).isEqualTo("a\\u001b[2J\\n\\u009b\\u202e\u65e5");
    }

    @Test
    void jsonKeepsEveryDigitOfALongAndQuotesWhatItCannotHold() throws ProtocolException {
        String json = Json.write(Map.of("n", List.of(Long.MAX_VALUE, 0.5, Double.NaN)));
        assertThat(Json.parse(json)).isEqualTo(Map.of("n", List.of(Long.MAX_VALUE, 0.5, "NaN")));
    }

    @Test
    void jsonThatIsTooDeepOrLooseIsRefused() {
        for (String text : List.of("[".repeat(100) + "]".repeat(100), "{a:1}", "{} {}", "")) {
            assertThatThrownBy(() -> Json.parse(text)).isInstanceOf(ProtocolException.class);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "com.acme.Shop --port 80,Shop",
        "target/shop-1.0.jar a b,shop-1.0.jar",
        "/opt/my apps/shop.jar x,shop.jar",
        "app/com.acme.Main,Main",
        "com.acme.Main lib.jar,Main",
        "jdk.compiler/com.sun.tools.javac.launcher.Main Hello.java,Hello.java",
        "'',java"
    })
    void aProgramIsNamedAfterItsJarOrMainClass(String command, String name) {
        assertThat(ProgramName.of(command)).isEqualTo(name);
    }
}
