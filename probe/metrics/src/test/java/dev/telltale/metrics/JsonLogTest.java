package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.telltale.Telltale;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JsonLogTest extends Fixture {
    @TempDir
    Path folder;

    @Test
    void appendsOneMaskedLineForEachEvent() throws IOException {
        Path file = Files.writeString(folder.resolve("log"), "before\n");
        BatchHandler log = attached("j.**", JsonLog.toFile(file).deadline(NEVER).start());
        Instant start = Instant.now().minusMillis(1);
        emit("j.order.paid", 3, Map.of("note", "a\n\u009b\u202e\"b", "card", Map.of("secret", "t0p")));
        emit("j.two", Double.NaN);
        log.close();

        List<String> lines = Files.readAllLines(file);
        assertThat(lines).hasSize(3).startsWith("before");
        assertThat(lines.get(1)).doesNotContain("\u009b", "\u202e");
        JsonObject line = JsonParser.parseString(lines.get(1)).getAsJsonObject();
        assertThat(Instant.parse(line.remove("timestamp").getAsString())).isBetween(start, Instant.now());
        assertThat(line.remove("thread").getAsString())
                .isEqualTo(Thread.currentThread().getName());
        assertThat(line).isEqualTo(JsonParser.parseString("""
                {"name": "j.order.paid", "app": "j", "type": "order", "action": "paid", "level": "info",
                 "measurements": {"n": 3}, "metadata": {"note": "a\\n\\u009b\\u202e\\"b", "card": {"secret": "<masked>"}}}"""));
        assertThat(lines.get(2)).doesNotContain("\"app\"").contains("\"n\":\"NaN\"");
    }

    @Test
    void followsRotationAndBoundsAHugeEvent() throws IOException {
        Path file = folder.resolve("log");
        BatchHandler log = attached("j.**", JsonLog.toFile(file).size(1).start());
        emit("j.first", 1);
        await().until(() -> log.delivered() == 1);
        Files.move(file, folder.resolve("log.1"));
        emit(
                "j.huge",
                1,
                IntStream.range(0, 100).boxed().collect(Collectors.toMap(i -> "k" + i, i -> "x".repeat(9_000))));
        await().until(() -> log.delivered() == 2);

        assertThat(Files.readString(file))
                .hasLineCount(1)
                .hasSizeLessThan(17_000)
                .contains("j.huge", "\"truncated\":true");
    }

    @Test
    void aPathThatCannotBeWrittenIsRefusedAtOnce() {
        assertThatIOException().isThrownBy(() -> JsonLog.toFile(folder)).withMessageContaining("not a regular file");
        assertThatIOException()
                .isThrownBy(() -> JsonLog.toFile(folder.resolve("no/log")))
                .withMessageContaining("Cannot write");
    }

    @Test
    void theProgramsLoggerGetsEachEventAtItsLevel() {
        List<LogRecord> records = new ArrayList<>();
        Logger logger = Logger.getLogger("json.test");
        logger.setFilter(record -> !records.add(record));
        Telltale.attach("log", "j.**", JsonLog.toLogger(System.getLogger(logger.getName())));
        emit("j.quiet", 1, Map.of("level", "debug"));
        Telltale.span("j.pay").start().fail(new IllegalStateException("declined"));

        assertThat(records).extracting(LogRecord::getLevel).containsExactly(Level.INFO, Level.SEVERE);
        assertThat(records.get(1).getMessage())
                .contains("\"reason\":\"declined\"", "\"span\":", "\"trace\":", "\"duration\":");
        logger.setFilter(null);
    }
}
