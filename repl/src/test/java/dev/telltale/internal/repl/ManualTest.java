package dev.telltale.internal.repl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.CommandInvocation;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.LineSplitter;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.console.ConsoleCommands;
import dev.telltale.internal.repl.handlers.HandlerCommands;
import dev.telltale.internal.repl.profile.ProfileCommands;
import dev.telltale.internal.repl.programs.ProgramCommands;
import dev.telltale.internal.repl.registry.RegistryCommands;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.watch.WatchCommands;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the manual and {@code help} true. {@code -DrewriteManual} puts the present output into the manual. */
class ManualTest {
    private static final Path MANUAL = Path.of(System.getProperty("telltale.root"), "docs", "commands.md");

    @TempDir
    Path directory;

    /** A transcript's prompt names the recording that it runs on. */
    @ParameterizedTest
    @ValueSource(strings = {"shop", "store"})
    void transcriptsAreWhatTheCommandsPrint(String program) throws Exception {
        String prompt = program + "> ";
        Tape tape = program.equals("shop") ? Tape.shop() : SampledTape.store();
        List<String> written = Files.readAllLines(MANUAL);
        List<String> actual = new ArrayList<>();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        TimeZone zone = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
        try (Session session = new Session(new ProgramDiscovery(directory))) {
            session.want(List.of(tape.save(directory.resolve(program + ".ttr"))));
            session.makeLasting();
            CommandRunner runner = new CommandRunner(
                    CommandCatalog.all(), session, new StreamScreen(out, out, new TextLayout(80, true)));
            boolean inTranscript = false;
            for (String line : written) {
                inTranscript = line.startsWith(prompt) || (inTranscript && !line.startsWith("```"));
                if (!inTranscript) {
                    actual.add(line);
                } else if (line.startsWith(prompt)) {
                    out.reset();
                    runner.run(line.substring(prompt.length()));
                    actual.add(line);
                    actual.addAll(out.toString(StandardCharsets.UTF_8)
                            .stripTrailing()
                            .lines()
                            .toList());
                }
            }
        } finally {
            TimeZone.setDefault(zone);
        }
        if (System.getProperty("rewriteManual") != null) {
            Files.write(MANUAL, actual);
        }
        assertThat(Files.readAllLines(MANUAL))
                .anyMatch(line -> line.startsWith(prompt))
                .isEqualTo(actual);
    }

    @Test
    void manualNamesEveryGeneralCommand() throws Exception {
        String manual = Files.readString(MANUAL);
        assertThat(Stream.of(
                                WatchCommands.all(),
                                ProfileCommands.all(),
                                RegistryCommands.all(),
                                HandlerCommands.all(),
                                ProgramCommands.all(),
                                ConsoleCommands.all())
                        .flatMap(List::stream))
                .allSatisfy(listing -> assertThat(manual).contains("`" + listing.name()));
    }

    @Test
    void everyCommandHasHelpWhoseExamplesParse() throws Exception {
        for (CommandEntry listing : CommandCatalog.all()) {
            assertThat(Run.of(directory, listing.name(), "--help").out()).contains(listing.name(), "Examples");
            for (String example : listing.action()
                    .get()
                    .getClass()
                    .getAnnotation(CommandHelp.class)
                    .examples()) {
                List<String> words = new ArrayList<>(LineSplitter.arguments(example.replaceFirst("^telltale ", "")));
                int index = CommandRunner.commandIndex(words);
                String name = index < words.size() ? words.remove(index) : "repl";
                CommandEntry named = CommandCatalog.all().stream()
                        .filter(each -> each.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> new AssertionError("no command in: " + example));
                assertThatCode(() -> new CommandInvocation(named).parse(words))
                        .as(example)
                        .doesNotThrowAnyException();
            }
        }
    }

    @Test
    void noTwoCommandsShareAName() {
        assertThat(CommandCatalog.all().stream().map(CommandEntry::name)).doesNotHaveDuplicates();
    }
}
