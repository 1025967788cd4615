package dev.telltale.internal.repl.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.Run;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingCommandsTest {
    @TempDir
    static Path directory;

    private static Child program;

    @BeforeAll
    static void start() throws Exception {
        program = jobs("-Dtelltale.listen=true", 5);
        try (Child fast = jobs("-Dtelltale.record=" + file("fast.telltale"), 100);
                Child slow = jobs("-Dtelltale.record=" + file("slow.telltale"), 150)) {
            assertThat(List.of(fast.awaitExit(), slow.awaitExit())).containsOnly(0);
        }
        program.awaitLine("working");
    }

    @AfterAll
    static void stop() {
        program.close();
    }

    @Test
    void doctorNamesTheEvidenceAndTheCommandThatShowsIt() throws Exception {
        Run text = run("doctor", "--count", "63");
        List<Message> found = run("doctor", "--count", "63", "--json").objects();

        assertThat(text.out()).contains("repeated-child  db.query", "Called 12 times in one page", "See: tree page");
        assertThat(found)
                .extracting(each -> each.text("rule"), each -> each.text("subject"))
                .containsExactly(tuple("repeated-child", "db.query"));
        assertThat(found.get(0).text("trace"))
                .endsWith(found.get(0).text("span"))
                .hasSize(32);
    }

    @Test
    void aHealthyRecordingGetsNoFindings() {
        assertThat(run("doctor", "-t", file("fast.telltale")).out()).startsWith("No findings in 40 events");
        assertThat(run("doctor", "-t", file("fast.telltale"), "--json")).isEqualTo(new Run(0, "", ""));
    }

    @Test
    void recordWritesAFileThatOtherCommandsOpenAndNeverOverwritesUnasked() throws Exception {
        String file = file("live.telltale");
        assertThat(run("record", file, "--count", "300", "--json")
                        .objects()
                        .get(0)
                        .number("events"))
                .isEqualTo(300);

        Run refused = run("record", file, "--count", "5");
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err()).contains("exists", "--force");
        assertThat(run("tail", "-t", file, "--json").objects()).hasSize(300);

        assertThat(run("record", file, "--count", "5", "--force").status()).isZero();
        assertThat(run("tail", "-t", file, "--json").objects()).hasSize(5);
    }

    @Test
    void exportTakesItsFormatFromTheNameAndWorksOnAProgramOrARecording() throws Exception {
        assertThat(run("export", file("all.folded"), "-t", file("slow.telltale"))
                        .out())
                .startsWith("Wrote 20 traces");
        assertThat(run("export", file("some.txt"), "--format", "folded", "--where", "name = job", "--count", "3")
                        .status())
                .isZero();

        assertThat(Files.readAllLines(directory.resolve("all.folded")))
                .filteredOn(line -> !line.startsWith("[thread]"))
                .containsExactly("job 3000000000");
        assertThat(directory.resolve("some.txt")).hasContent("job 15000000");
    }

    @Test
    void exportWillNotTakeARecordingForTheFileToWrite() {
        Run run = run("export", file("fast.telltale"), "--format", "csv", "--force");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("FILE is the file to write");
    }

    @Test
    void aFailedExportLeavesNoFile() throws Exception {
        Files.writeString(directory.resolve("notes.txt"), "not a recording");

        assertThat(run("export", file("never.csv"), "-t", file("notes.txt")).status())
                .isEqualTo(1);
        assertThat(directory.resolve("never.csv")).doesNotExist();
    }

    @Test
    void diffIsAGateOnlyWhenAsked() throws Exception {
        String fast = file("fast.telltale");
        String slow = file("slow.telltale");
        Run gate = run("diff", fast, slow, "--fail-over", "20%", "--json");

        assertThat(gate.status()).isEqualTo(1);
        assertThat(gate.err()).contains("1 span got worse by more than 20%");
        Message job = gate.objects().get(0);
        assertThat(List.of(
                        job.object("before").number("p50"), job.object("after").number("self")))
                .containsExactly(100_000_000L, 150_000_000L);
        assertThat(job.texts("regressions")).containsExactly("p50");
        assertThat(run("diff", fast, slow).out()).containsPattern("job +20 +0% +150ms +\\+50%");
        assertThat(run("diff", fast, slow).status()).isZero();
        assertThat(run("diff", fast, slow + "@..1h", "--fail-over", "60%").status())
                .isZero();
        assertThat(run("diff", slow, fast, "--fail-over", "0%").status()).isZero();
        assertThat(run("diff", fast, slow, "--fail-over", "0.2").status()).isEqualTo(2);
    }

    @Test
    void diffPrintsMethodsToScriptsOnlyWhenAsked() throws Exception {
        Path recordings = Path.of(
                System.getProperty("telltale.root"),
                "client/src/test/resources/dev/telltale/internal/client/recording");
        String sampled = recordings.resolve("format-1-samples.telltale").toString();
        String unsampled = recordings.resolve("format-1.telltale").toString();

        assertThat(run("diff", sampled, sampled).out()).contains("jdbc.query", "No method of the application changed");
        assertThat(run("diff", sampled, sampled, "--json").objects())
                .extracting(row -> row.text("name"))
                .containsExactly("http.server.request", "jdbc.query");
        assertThat(run("diff", sampled, sampled, "--methods").out()).doesNotContain("jdbc.query");
        assertThat(run("diff", unsampled, sampled).out()).contains("BEFORE has no stack samples");
        assertThat(run("diff", unsampled, unsampled).out()).doesNotContain("samples");
    }

    @Test
    void aTimeRangeNarrowsAnyCommandsTarget() throws Exception {
        assertThat(run("top", "-t", file("fast.telltale@..1h"), "--json")
                        .objects()
                        .get(0)
                        .number("count"))
                .isEqualTo(20);
        assertThat(run("top", "-t", file("fast.telltale@1h..")).err()).contains("3600s..");
    }

    @Test
    void aGateWithNothingToCompareFails() {
        run("record", file("empty.telltale"), "-t", file("fast.telltale"), "--where", "name = absent");

        Run gate = run("diff", file("fast.telltale"), file("empty.telltale"), "--fail-over", "20%");

        assertThat(gate.status()).isEqualTo(1);
        assertThat(gate.err()).contains("No span ran in both");
    }

    private static Child jobs(String option, int millis) throws IOException {
        return Child.java(
                Jdk.current(), directory.resolve("sockets"), List.of(option), Jobs.class, Integer.toString(millis));
    }

    private static String file(String name) {
        return directory.resolve(name).toString();
    }

    /** With no target named, it is the listening program. */
    private static Run run(String... arguments) {
        return Run.of(directory.resolve("sockets"), arguments);
    }
}
