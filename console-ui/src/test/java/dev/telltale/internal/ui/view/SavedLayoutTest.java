package dev.telltale.internal.ui.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedLayoutTest {
    @TempDir
    Path directory;

    @Test
    void formatOneIsReadAndWrittenAsItAlwaysWas() throws Exception {
        Path file = Files.copy(sample(), directory.resolve("dashboard.json"));
        SavedLayout layout = SavedLayout.read(file);
        assertThat(layout.problem()).isEmpty();
        assertThat(layout.text("theme", "")).isEqualTo("light");
        assertThat(layout.flag("commands", false)).isTrue();
        assertThat(layout.number("width", 0, 5000, 0)).isEqualTo(1100);
        assertThat(layout.number("live.split", 0, 1, 0)).isEqualTo(0.4);
        layout.write();
        assertThat(file).hasSameTextualContentAs(sample());
    }

    @Test
    void aByteOrderMarkAndWindowsLineEndsAreAccepted() throws Exception {
        String edited = "\ufeff" + Files.readString(sample()).replace(",", ",\r\n");
        assertThat(SavedLayout.read(Files.writeString(directory.resolve("a.json"), edited))
                        .text("theme", ""))
                .isEqualTo("light");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "\0\0\0",
                "[1]",
                "{\"format\":1,\"width\":11",
                "{\"width\":1100}",
                "{\"format\":1,\"width\":\"wide\"}",
                "{\"format\":1,\"width\":-4}",
                "{\"format\":1,\"width\":1e999}"
            })
    void aDamagedFileGivesTheDefaultsAndIsReplaced(String text) throws IOException {
        Path file = Files.writeString(directory.resolve("dashboard.json"), text);
        SavedLayout layout = SavedLayout.read(file);
        assertThat(layout.number("width", 900, 5000, 1320)).isEqualTo(1320);
        layout.put("width", 1000);
        layout.write();
        assertThat(SavedLayout.read(file).number("width", 900, 5000, 1320)).isEqualTo(1000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void aFileSavedAsUtf16IsAccepted(String encoding) throws Exception {
        byte[] edited = ("\ufeff" + Files.readString(sample())).getBytes(encoding);
        assertThat(SavedLayout.read(Files.write(directory.resolve("a.json"), edited))
                        .text("theme", ""))
                .isEqualTo("light");
    }

    @Test
    void typedKeysAndValuesAreUnderstoodInAnyCaseAndInQuotes() throws IOException {
        SavedLayout layout = SavedLayout.read(Files.writeString(directory.resolve("a.json"), """
                {"format": "1", "Theme": " Light ", "commands": "TRUE", "width": "1100", "live.split": ".4"}"""));

        assertThat(layout.problem()).isEmpty();
        assertThat(Theme.of(layout)).isEqualTo(Theme.LIGHT);
        assertThat(layout.flag("commands", false)).isTrue();
        assertThat(layout.number("width", 0, 5000, 0)).isEqualTo(1100);
        assertThat(layout.number("live.split", 0, 1, 0)).isEqualTo(0.4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            theme;      "Lihgt"; "dark" or "light"
            theme;      null;    "dark" or "light"
            maximized;  "maybe"; true or false
            width;      "1,100"; a number from 800 to 100000
            height;     12;      a number from 460 to 100000
            spans.list; 40;      a number from 0 to 1
            """, quoteCharacter = '`')
    void aValueThatIsNotUnderstoodIsReportedAndTheOthersAreUsed(String key, String value, String expected)
            throws IOException {
        Path file = Files.writeString(
                directory.resolve("a.json"), "{\"format\":1,\"commands\":true,\"" + key + "\":" + value + "}");
        SavedLayout layout = SavedLayout.read(file);

        assertThat(layout.problem().orElseThrow())
                .contains("\"" + key + "\" is " + value + ", and must be " + expected, file.toString());
        assertThat(layout.flag("commands", false)).isTrue();
    }

    @Test
    void aMistypedFileIsReportedAndKept() throws IOException {
        String mistyped = "{\"format\":1,\"theme\":\"light\",}";
        Path file = Files.writeString(directory.resolve("dashboard.json"), mistyped);
        SavedLayout layout = SavedLayout.read(file);
        assertThat(layout.problem().orElseThrow()).startsWith(file + " is not JSON");
        layout.write();
        layout.write();
        assertThat(directory.resolve("dashboard.json.damaged")).hasContent(mistyped);
        assertThat(SavedLayout.read(file).problem()).isEmpty();
    }

    @Test
    void theKeysOfALaterReleaseAreKept() throws IOException {
        String later = "{\"columns\":{\"live\":[1,2.5,null]},\"format\":1,\"theme\":\"%s\"}";
        Path file = Files.writeString(directory.resolve("dashboard.json"), later.formatted("sepia"));
        SavedLayout layout = SavedLayout.read(file);
        assertThat(Theme.of(layout)).isEqualTo(Theme.DARK);
        layout.put("theme", "light");
        layout.write();
        assertThat(file).hasContent(later.formatted("light"));
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Making a link needs a privilege there")
    void aLinkStaysALink() throws Exception {
        Path kept = Files.copy(sample(), directory.resolve("kept.json"));
        Path link = Files.createSymbolicLink(directory.resolve("dashboard.json"), kept);
        SavedLayout layout = SavedLayout.read(link);
        layout.put("theme", "dark");
        layout.write();
        assertThat(link).isSymbolicLink();
        assertThat(SavedLayout.read(kept).text("theme", "")).isEqualTo("dark");
    }

    @Test
    void aNewerFormatIsNeitherUsedNorOverwritten() throws IOException {
        String newer = "{\"format\":2,\"theme\":\"light\"}";
        Path file = Files.writeString(directory.resolve("dashboard.json"), newer);
        SavedLayout layout = SavedLayout.read(file);
        assertThat(layout.text("theme", "dark")).isEqualTo("dark");
        assertThat(layout.problem().orElseThrow()).contains("newer release");
        layout.write();
        assertThat(file).hasContent(newer);
    }

    @Test
    void theFirstWriteMakesItsFolderAndLeavesNothingElse() throws IOException {
        Path file = directory.resolve("config/telltale/dashboard.json");
        SavedLayout.read(file).write();
        assertThat(file.getParent().toFile().list()).containsExactly("dashboard.json");
    }

    private static Path sample() {
        return Release.fileOrCopy("console-ui/src/test/resources/dev/telltale/internal/ui/view/layout-format-1.json");
    }
}
