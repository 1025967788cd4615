package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.reply.HandlerKindInfo;
import dev.telltale.internal.client.request.HandlerProtocol;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.CommandCatalog;
import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandInvocation;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Completer;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.testing.Jdk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the command line to promises.txt. It is in this module because only here can every command run. */
class PromisesIT {
    /** They print no JSON of their own. */
    private static final Set<String> SILENT =
            Set.of("completion", "demo", "exit", "mcp", "repl", "run", "sleep", "source", "ui");

    /** A command lists these only if they change what it does. */
    private static final Set<String> ACCEPTED_BY_ALL = Set.of("--no-instrument", "--source-path");

    private static final ByteArrayOutputStream OUT = new ByteArrayOutputStream();
    private static final ByteArrayOutputStream ERR = new ByteArrayOutputStream();

    @TempDir
    static Path directory;

    private static Subject subject;
    private static Session session;
    private static CommandRunner runner;
    private static List<String> kindsBeforeTheAgent;
    private static List<String> instrumentsBeforeTheAgent;

    @BeforeAll
    static void start() throws Exception {
        subject = Subject.start(Jdk.current(), directory, List.of(), Telltale.class);
        subject.run("Busy start");
        session = new Session(new ProgramDiscovery(subject.sockets()));
        session.makeLasting();
        session.connect(List.of(subject.target()));
        runner =
                new CommandRunner(CommandCatalog.all(), session, new StreamScreen(OUT, ERR, new TextLayout(200, true)));
        kindsBeforeTheAgent = tab("attach a b ");
        instrumentsBeforeTheAgent = tab("instrument ");
        Files.createDirectory(directory.resolve("classes"));
    }

    @AfterAll
    static void stop() throws InterruptedException {
        session.close();
        subject.close();
    }

    @Test
    void commandsAndOptionsAreThoseListed() throws IOException {
        assertThat(CommandCatalog.all().stream().map(PromisesIT::synopsis))
                .containsExactlyInAnyOrderElementsOf(section("commands"));
    }

    @Test
    void choicesAreThoseListed() throws IOException {
        assertRows(
                "choices",
                typed -> typed.equals("rules")
                        ? Stream.of(FindingRule.values()).map(FindingRule::id).toList()
                        : tab(typed + " "));
    }

    @Test
    void jsonKeysAndColumnsAreThoseListed() throws Exception {
        assertRows("json", line -> keys(type(line + " --json")));
        assertRows("exports", name -> {
            type("export 'DIR/" + name + "' -t 'DIR/run.telltale'");
            String text = Files.readString(directory.resolve(name));
            return name.endsWith(".csv")
                    ? List.of(text.substring(1, text.indexOf('\r')).split(","))
                    : keys(text);
        });

        Set<String> tried =
                section("json").stream().map(row -> row.split(" ")[0]).collect(Collectors.toSet());
        assertThat(CommandCatalog.all().stream().map(CommandEntry::name).filter(name -> !tried.contains(name)))
                .containsExactlyInAnyOrderElementsOf(SILENT);
    }

    @Test
    void exitStatusesAreThoseListed() throws IOException {
        assertRows("statuses", line -> List.of(String.valueOf(runner.run(line))));
    }

    @Test
    void theKindsThatAreOfferedBeforeTheAgentComesAreThoseThatItBrings() throws Exception {
        assertThat(runner.run("attach a b webhok")).isEqualTo(CommandRunner.FAILED);
        assertThat(ERR.toString(StandardCharsets.UTF_8)).contains("Did you mean \"webhook\"?");
        type("classes Busy");

        List<HandlerKindInfo> kinds =
                session.current().orElseThrow().feeds().get(0).send(HandlerProtocol.kinds());
        assertThat(kinds)
                .allMatch(HandlerKindInfo::loaded)
                .extracting(HandlerKindInfo::name)
                .isEqualTo(kindsBeforeTheAgent);
        assertThat(tab("instrument ")).containsExactlyInAnyOrderElementsOf(instrumentsBeforeTheAgent);
    }

    private interface Finder {
        List<String> find(String typed) throws Exception;
    }

    /** A row is what to type, an arrow, and the words that it must give, in any order. */
    private static void assertRows(String section, Finder finder) throws IOException {
        assertThat(section(section)).isNotEmpty().allSatisfy(row -> {
            String[] sides = row.split(" -> ");
            assertThat(finder.find(sides[0])).as(sides[0]).containsExactlyInAnyOrder(sides[1].split(" "));
        });
    }

    private static List<String> section(String name) throws IOException {
        try (InputStream in = PromisesIT.class.getResourceAsStream("promises.txt")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .dropWhile(line -> !line.equals("[" + name + "]"))
                    .skip(1)
                    .takeWhile(line -> !line.startsWith("["))
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .toList();
        }
    }

    private static String synopsis(CommandEntry listing) {
        CommandInvocation invocation = new CommandInvocation(listing);
        List<String> words = new ArrayList<>(List.of(invocation.usage()));
        invocation.spec().options().stream()
                .filter(option -> !(option.hidden() && ACCEPTED_BY_ALL.contains(option.longestName())))
                .map(option ->
                        String.join("|", option.names()) + (option.arity().max() > 0 ? "=" : ""))
                .filter(option -> !Set.of("--json", "-t|--target=", "-h|--help").contains(option))
                .sorted()
                .forEach(words::add);
        listing.aliases().forEach(alias -> words.add("alias:" + alias));
        return String.join(" ", words);
    }

    /** Those of the first line, which every other line must have too. */
    private static List<String> keys(String output) throws IOException {
        List<Message> lines = new ArrayList<>();
        for (String line : output.lines().toList()) {
            lines.add(Message.parse(line));
        }
        assertThat(lines.stream().map(line -> line.fields().keySet()).distinct())
                .hasSize(1);
        Set<String> keys = new TreeSet<>();
        lines.forEach(line -> addKeys("", line, keys));
        return List.copyOf(keys);
    }

    /** The keys inside a map of the program's own fields are not ours to promise, and samples come by chance. */
    private static void addKeys(String path, Message object, Set<String> keys) {
        for (String key : object.fields().keySet()) {
            keys.add(path + key);
            if (!key.matches("measurements|metadata|tags|example|spent|states")) {
                addKeys(path + key + ".", object.object(key), keys);
            }
            if (!key.equals("samples")) {
                object.objects(key).forEach(element -> addKeys(key + ".", element, keys));
            }
        }
    }

    private static String type(String line) {
        OUT.reset();
        ERR.reset();
        assertThat(runner.run(line.replace("DIR", directory.toString())))
                .as(() -> line + ": " + ERR.toString(StandardCharsets.UTF_8))
                .isZero();
        return OUT.toString(StandardCharsets.UTF_8);
    }

    private static List<String> tab(String line) {
        return new Completer(runner)
                .complete(line).candidates().stream()
                        .map(Completer.Candidate::text)
                        .toList();
    }
}
