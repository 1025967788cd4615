package dev.telltale.internal.client.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MutedFindingsTest {
    private static final Mute POLLER = new Mute(FindingRule.SLEEP, "Poller.java", 31);

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({
        "sleep, true",
        "sleep:Poller.java, true",
        "SLEEP : Poller.java : 31, true",
        "sleep:Poller.java:32, false",
        "sleep:Cart.java, false",
        "file-io:Poller.java:31, false"
    })
    void aMuteHidesOnlyItsRuleFileAndLine(String text, boolean hidden) {
        CodeLocation at =
                new CodeLocation("com.acme.Poller", "run", "Poller.java", 31, CodeLocation.Origin.APPLICATION);
        Finding finding =
                new Finding(FindingRule.SLEEP, "", "", new Finding.Nowhere(), "", null, CallStack.of(List.of(at)), 1);

        assertThat(Mute.parse(text).hides(finding)).isEqualTo(hidden);
        assertThat(Mute.of(finding)).isEqualTo(POLLER);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "slep", "sleep:", "sleep:31", "sleep:Poller.java:0", "sleep:src/Poller.java:31"})
    void textThatCouldHideNothingIsRefused(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> Mute.parse(text));
    }

    @Test
    void aFileOfVersion1Opens() throws Exception {
        Path file = Path.of(getClass().getResource("muted-1.txt").toURI());

        MutedFindings.Contents contents = new MutedFindings(file).read();
        assertThat(contents.warnings()).isEmpty();
        assertThat(contents.mutes())
                .containsExactly(
                        POLLER,
                        new Mute(FindingRule.CPU_HOT_SPOT, "Prices.kt", 0),
                        new Mute(FindingRule.UNDECLARED_EVENT, "", 0));
    }

    @Test
    void whatOneConsoleStoresAnotherReads() throws Exception {
        Path file = directory.resolve("new/muted.txt");

        assertThat(new MutedFindings(file).add(POLLER)).isTrue();
        assertThat(new MutedFindings(file).add(POLLER)).isFalse();
        assertThat(Files.readAllLines(file)).endsWith("version 1", "sleep:Poller.java:31");
        assertThat(new MutedFindings(file).remove(POLLER)).isTrue();
        assertThat(new MutedFindings(file).read().mutes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void anEditedFileKeepsItsCommentsAndNamesTheLineThatIsWrong(String encoding) throws Exception {
        String text = "\uFEFFversion 1\r\n\r\n  sleep:Poller.java:31 # it polls\r\nslep\r\n";
        MutedFindings stored =
                new MutedFindings(Files.writeString(directory.resolve("muted.txt"), text, Charset.forName(encoding)));

        assertThat(stored.read().mutes()).containsExactly(POLLER);
        assertThat(stored.read().warnings()).singleElement().asString().contains("Line 4", "no rule \"slep\"");
        stored.add(Mute.parse("deadlock"));
        assertThat(Files.readString(stored.file())).contains("# it polls", "slep", "deadlock");
    }

    @Test
    void aFileOfALaterVersionMutesNothingAndIsNotOverwritten() throws Exception {
        MutedFindings stored =
                new MutedFindings(Files.writeString(directory.resolve("muted.txt"), "version 2\nsleep\n"));

        assertThat(stored.read().mutes()).isEmpty();
        assertThat(stored.read().warnings()).singleElement().asString().contains("format version 2");
        assertThatThrownBy(() -> stored.add(POLLER)).hasMessageContaining("Update Telltale");
    }
}
