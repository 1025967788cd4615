package dev.telltale.internal.repl.general;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.Run;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.view.ResultView;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OnRecordingsTest {
    @TempDir
    Path directory;

    private String file;

    @BeforeEach
    void recordShop() throws IOException {
        use(Tape.shop());
    }

    @ParameterizedTest
    @CsvSource({
        "events, name description count handlers",
        "describe shop.db.query, name description measurements metadata source",
        "prefixes, prefix events",
        "spannable, prefix events",
        "top, name count rate p50 p99 errors",
        "tail **, event time thread span parent measurements metadata",
        "tree, name duration self status metadata children",
        "flame, name count total self children",
        "handlers, id patterns state calls"
    })
    void jsonHasThePromisedKeys(String command, String keys) throws Exception {
        assertThat(run((command + " --json").split(" ")).objects())
                .isNotEmpty()
                .allSatisfy(object -> assertThat(object.fields()).containsKeys(keys.split(" ")));
    }

    @Test
    void watchingReadsARecordingToItsEndWhateverTheTimeLimit() throws Exception {
        assertThat(run("tail", "shop.db.query", "--json", "--for", "1ns").objects())
                .hasSize(2 * 20 * 14);
        assertThat(run("tree", "--json").objects()).hasSize(40);
        assertThat(run("tree", "--json", "--count", "3").objects()).hasSize(3);
    }

    @Test
    void aLongRecordingWaitsForTheScreenAndLosesNothing() throws Exception {
        Tape tape = new Tape("busy");
        for (int i = 0; i < 25_000; i++) {
            tape.event("beat", 1, Map.of());
        }
        use(tape);
        assertThat(run("tail").out().lines()).hasSize(25_000);
    }

    @Test
    void topGivesExactTotalsOfWhatPassesTheFilter() throws Exception {
        Message row = run("top", "--where", "table = lines", "--json").objects().get(0);
        assertThat(row.fields())
                .containsEntry("name", "shop.db.query")
                .containsEntry("count", 240L)
                .containsEntry("rate", 24.0)
                .containsEntry("p99", 2_000_000L);
        assertThat(run("top", "--sort", "errors", "--json").objects().get(0).number("errors"))
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "duration > 100ms, 1",
        "table = stock, 20",
        "not table = stock, 20",
        "duration > 100ms and table = stock, 1",
        "duration > 100ms and table = lines, 0",
        "status = error, 1"
    })
    void treeLooksBelowTheRootForFieldsThatItLacks(String filter, int traces) throws Exception {
        assertThat(run("tree", "--where", filter, "--json").objects()).hasSize(traces);
    }

    @Test
    void slowestRanksByTheSpanThatThePatternNames() throws Exception {
        assertThat(run("tree", "--slowest", "--json").objects())
                .extracting(tree -> tree.number("duration"))
                .containsExactly(386_000_000L);
        assertThat(run("tree", "shop.db.query", "--slowest", "--count", "2", "--json")
                        .objects())
                .extracting(tree -> tree.text("name"))
                .containsExactly("shop.orders", "shop.orders");
    }

    @Test
    void flameTakesThePatternsSpansAsRoots() throws Exception {
        assertThat(run("flame", "shop.db.query", "--json").objects().get(0).fields())
                .containsEntry("count", 280L)
                .containsEntry("total", 20 * (4 + 24 + 3) * 1_000_000L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"top", "tail", "tree", "flame", "tree --slowest"})
    void everyViewSaysHowMuchWasDropped(String command) throws Exception {
        Tape tape = Tape.shop();
        tape.drop("shop.db.query.stop", 1_234);
        use(tape);
        assertThat(run(command.split(" ")).err()).contains("1,234");
    }

    @Test
    void aTraceTenThousandDeepIsDrawnAndWritten() throws Exception {
        Tape tape = new Tape("deep");
        long parent = 0;
        for (int i = 0; i < 10_000; i++) {
            parent = tape.span("recurse", parent, i, 2L * (10_000 - i), Map.of());
        }
        use(tape);
        assertThat(run("tree").out()).contains("Only the first 200 rows");
        assertThat(run("flame").out()).contains("Left out: 9,940");
        assertThat(run("tree", "--json").out().split("\"children\"", -1)).hasSize(10_001);
        assertThat(run("flame", "--json").out().split("\"children\"", -1)).hasSize(10_001);
    }

    @ParameterizedTest
    @ValueSource(strings = {"events", "prefixes", "top", "tail", "tree", "flame", "describe 注文.読込", "tail --json"})
    void textFromTheProgramStaysTextAndFits(String command) throws Exception {
        String hostile = "\u001b[2J\u009b\r\u202e" + "注文".repeat(80);
        Tape tape = new Tape("wide");
        tape.declareSpan("注文.読込", hostile, hostile, hostile);
        long root = tape.span("注文.読込", 0, 0, 9, ResultView.object(hostile, hostile));
        tape.span("長".repeat(100), root, 1, 5, ResultView.object("kind", hostile, "reason", hostile));
        use(tape);
        Run run = run(command.split(" "));
        assertThat(run.out()).isNotEmpty().doesNotContain("\u001b", "\u009b", "\r", "\u202e");
        if (command.endsWith("--json")) {
            assertThat(run.objects().get(0).object("metadata").text(hostile)).isEqualTo(hostile);
        } else {
            assertThat(run.out().lines())
                    .allSatisfy(line -> assertThat(Line.of(line).width()).isLessThanOrEqualTo(100));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"top", "tail", "tree", "flame", "doctor", "handlers", "metrics", "record OUT", "export OUT"})
    void aJarIsRefusedByWhatNeedsMoreThanARegistry(String command) throws Exception {
        file = directory.resolve("app.jar").toString();
        new JarOutputStream(Files.newOutputStream(Path.of(file)), new Manifest()).close();
        Path out = directory.resolve("out.csv");

        Run run = run(Stream.of(command.split(" "))
                .map(word -> word.replace("OUT", out.toString()))
                .toArray(String[]::new));

        assertThat(run.err()).contains("app.jar is a jar");
        assertThat(run.status()).isEqualTo(1);
        assertThat(out).doesNotExist();
    }

    @Test
    void aProgramWithNoEventsIsPointedToTheAgent() throws Exception {
        use(new Tape("plain"));
        assertThat(Stream.of("tree", "top", "flame", "tail")
                        .map(command -> run(command).err()))
                .allMatch(note -> note.contains("instrument"));
    }

    @Test
    void markdownListsASpanOnceAndEscapesDescriptions() throws Exception {
        Tape tape = new Tape("docs");
        tape.declareSpan("a.b", "<b>bold</b>\n# *not*", "rows", "one | two");
        use(tape);
        assertThat(run("events", "--markdown").out()).isEqualToNormalizingNewlines("""
                # Events

                ## `a.b`

                \\<b\\>bold\\</b\\> \\# \\*not\\*

                A span, with the events `a.b.start`, `a.b.stop`, `a.b.exception`.

                Source: `com.acme.Shop`

                | Measurement | Type | Description |
                |---|---|---|
                | `rows` |  | one \\| two |
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tial                    | 2 | Did you mean "tail"?
            top --sotr p99          | 2 | Did you mean "--sort"?
            top --sort speed        | 2 | is one of total, count
            top --for 5             | 2 | "5" is not a time
            top --count 0           | 2 | above zero
            top --where             | 2 | needs --where with its FILTER
            top a b                 | 2 | "b" is one word too many
            tail shop*              | 2 | not a valid pattern
            describe                | 2 | needs its NAME
            attach a b.c            | 2 | needs a KIND
            top --for 1s --for 2s   | 2 | --for is given twice
            tree --slowest 3        | 2 | --slowest --count 3
            trace A#b --depth deep  | 2 | --depth takes a whole number
            attach a b json --set x | 2 | --set takes KEY=VALUE
            attach a b log --set x= | 2 | has no options
            run java -jar app.jar   | 2 | Put -- before the command
            attach a --keep         | 2 | takes no options
            help tre                | 2 | Did you mean "tree"?
            describe shop.db.qeury  | 1 | Did you mean "shop.db.query"?
            detach audit            | 1 | needs a running program
            source missing.txt      | 1 | There is no file
            """)
    void aMistakeGetsItsCauseAndStatus(String command, int status, String message) {
        Run run = run(command.split(" "));
        assertThat(run.err()).contains(message).doesNotContain("Exception");
        assertThat(run.status()).isEqualTo(status);
        assertThat(run.out()).isEmpty();
    }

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

    private void use(Tape tape) throws IOException {
        file = tape.save(directory.resolve("run.ttr"));
    }

    private Run run(String... arguments) {
        List<String> all = new ArrayList<>(List.of("-t", file));
        all.addAll(List.of(arguments));
        return Run.of(directory, all.toArray(String[]::new));
    }
}
