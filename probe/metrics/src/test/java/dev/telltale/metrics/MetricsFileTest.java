package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.Telltale;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetricsFileTest extends Fixture {
    @Test
    void aMissingResourceIsNamed() {
        assertThatThrownBy(() -> Metrics.load("gone.properties", getClass().getResourceAsStream("gone.properties")))
                .isInstanceOf(IOException.class)
                .hasMessageStartingWith("gone.properties was not found");
    }

    @Test
    void theManualsExampleWorks(@TempDir Path folder) throws IOException {
        String manual = Files.readString(Path.of(System.getProperty("telltale.root"), "docs", "metrics.md"));
        String example = manual.split("```properties\n")[1].split("```")[0];
        Metrics.load(Files.writeString(folder.resolve("metrics.properties"), example));
        Telltale.span("shop.db.query").with("table", "orders").record(Duration.ofMillis(5));
        Telltale.execute("shop.cache.hit", Map.of("bytes", 2048), Map.of("region", "eu"));
        Telltale.execute("shop.cache.hit", Map.of("bytes", 1024), Map.of("region", "test"));

        assertThat(Prometheus.scrape())
                .contains(
                        "shop_db_query_duration_seconds_bucket{table=\"orders\",le=\"0.001\"} 0\n",
                        "shop_db_query_duration_seconds_bucket{table=\"orders\",le=\"0.005\"} 1\n",
                        "shop_cache_hit_total 2\n",
                        "cache_served_bytes_total 2048\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "BOM UTF-8", "BOM UTF-16LE", "BOM UTF-16BE"})
    void readsTheEncodingsThatEditorsSave(String encoding) throws IOException {
        String text =
                (encoding.startsWith("BOM") ? "\ufeff" : "") + "f.a.type = Counter  \r\nf.a.description: Caf\u00e9\r\n";
        Metrics.load("m", new ByteArrayInputStream(text.getBytes(Charset.forName(encoding.replace("BOM ", "")))));

        assertThat(Prometheus.scrape()).startsWith("# HELP f_a_total Caf\u00e9\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.b.type=tally                          | metric a.b: The type is "tally"
            a.b.tags=x                              | metric a.b: It has no type
            a.b.type=sum;a.b.tag=x                  | There is no setting "tag"
            a.b.type=sum;a.b.type=counter           | "a.b.type" is there twice
            a.type=sum                              | names no measurement
            a.type=sum;a.event=b                    | Give both event and measurement
            a.type=counter;a.measurement=b          | use a sum
            a.b.type=distribution;a.b.buckets=1 2   | A bound is "1 2"
            a.b.type=distribution;a.b.buckets=5ms   | Set unit
            a.b.type=sum;a.b.unit=miles             | "miles" is not a unit
            a.b.type=summary;a.b.error=0,01         | error is "0,01"
            a.b.type=sum;a.b.where=x >              | metric a.b:
            a.b.type=sum;a.b.description=\\u12      | Malformed
            type=counter                            | is not NAME.SETTING
            ok.errors.type=counter;ok.type=span     | "ok.errors" exists
            """)
    void aWrongFileNamesItsFaultAndRegistersNothing(String lines, String message) {
        byte[] file = ("good.type=counter\n" + lines.replace(';', '\n')).getBytes(StandardCharsets.UTF_8);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metrics.load("m.properties", new ByteArrayInputStream(file)))
                .withMessageContaining(message);
        assertThat(Metrics.read()).isEmpty();
    }

    @Test
    void aCodePageIsNotGuessedAtOutsideComments() {
        byte[] file = "# Caf\u00e9\nf.a.type=counter\nf.a.where=shop = caf\u00e9".getBytes(StandardCharsets.ISO_8859_1);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metrics.load("m", new ByteArrayInputStream(file)))
                .withMessage("m: Line 3 is not UTF-8. Save the file as UTF-8.");
    }

    @Test
    void anEmptyOrHugeFileIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metrics.load("m", new ByteArrayInputStream(new byte[0])))
                .withMessageContaining("defines no metric");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metrics.load("m", new ByteArrayInputStream(new byte[1 << 20])))
                .withMessageContaining("128 KiB");
    }
}
