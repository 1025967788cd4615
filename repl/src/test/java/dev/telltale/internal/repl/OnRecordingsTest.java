package dev.telltale.internal.repl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.view.ResultView;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What all commands have in common: JSON keys, escaping and error messages. */
class OnRecordingsTest extends ShopRecordingFixture {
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
}
