package dev.telltale.internal.ui.widget;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisplayFormatsTest {
    @ParameterizedTest
    @CsvSource({"999,999", "1000,'1,000'", "123456789,'123,456,789'", "-100,-100", "-1000,'-1,000'"})
    void countsAreExactAndGrouped(long count, String text) {
        assertThat(DisplayFormats.count(count)).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource({
        "0,0",
        "0.333,0.33",
        "12.46,12.5",
        "999.4,999",
        "999.6,1k",
        "1234567,1.23M",
        "-2500,-2.5k",
        "1e20,1.00e+20"
    })
    void figuresHaveThreeDigits(double value, String text) {
        assertThat(DisplayFormats.compact(value)).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource({"-1,–", "840,840 ns", "12500,12.5 µs", "1200000000,1.20 s", "185000000000,3m05s"})
    void durationsHaveAUnit(long nanos, String text) {
        assertThat(DisplayFormats.duration(nanos)).isEqualTo(text);
    }
}
