package dev.telltale.internal.repl.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.repl.Run;
import dev.telltale.internal.repl.ShopRecordingFixture;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceCommandTest extends ShopRecordingFixture {
    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16LE, false",
        "UTF-16BE, true",
        "UTF-32LE, true",
        "windows-1252, false"
    })
    void scriptsRunAsWindowsEditorsSaveThem(String charset, boolean marked) throws Exception {
        String text = (marked ? "\ufeff" : "") + "# café\r\n\r\nprefixes shop.orders \r\ntree --count 1\r\n\u001a";
        Path script = Files.write(directory.resolve("script.txt"), text.getBytes(Charset.forName(charset)));
        assertThat(run("source", script.toString(), "--json").objects())
                .extracting(object -> object.text("prefix") + object.text("name"))
                .containsExactly("shop.orders", "shop.orders");
    }

    @Test
    void aScriptInAnUnknownCodePageIsRefusedBeforeAnyOfItRuns() throws Exception {
        Path script =
                Files.write(directory.resolve("old.txt"), "prefixes\ntail --where a = é".getBytes("windows-1252"));
        Run run = run("source", script.toString());
        assertThat(run.err()).contains("Line 2", "UTF-8");
        assertThat(run.out()).isEmpty();
    }

    @Test
    void aScriptStopsAtItsFirstFailureAndCannotSourceItselfForEver() throws Exception {
        Path script = directory.resolve("loop.txt");
        Files.writeString(script, "# a comment\nsource '" + script + "'\nprefixes\n");
        Run run = run("source", script.toString());
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("16 deep", "Stopped at line 2");
        assertThat(run.out()).isEmpty();
    }
}
