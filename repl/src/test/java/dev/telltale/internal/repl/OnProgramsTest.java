package dev.telltale.internal.repl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.command.Completer.Candidate;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.testing.Child;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands on two running programs: once as from a shell, and in the lasting session that the dashboard embeds. */
class OnProgramsTest {
    @TempDir
    static Path directory;

    private static Child front;
    private static Child back;

    private final ByteArrayOutputStream pane = new ByteArrayOutputStream();
    private final List<Workspace> opened = new CopyOnWriteArrayList<>();
    private final Interpreter console = new Interpreter(
            new ProgramDiscovery(directory), new StreamScreen(pane, pane, new TextLayout(100, true)), opened::add);

    @BeforeAll
    static void start() throws Exception {
        front = Till.start(directory, "till-front");
        back = Till.start(directory, "till-back");
    }

    @AfterAll
    static void stop() {
        front.close();
        back.close();
    }

    @AfterEach
    void disconnect() {
        console.close();
        opened.forEach(Workspace::close);
    }

    @Test
    void psListsProgramsAndOneMustBeChosen() throws Exception {
        assertThat(Run.of(directory, "ps", "--json").objects())
                .filteredOn(program -> program.flag("listening"))
                .extracting(program -> program.number("pid"))
                .containsExactlyInAnyOrder(front.pid(), back.pid());
        Run run = Run.of(directory, "events");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("till-front", "till-back", "Choose one");
    }

    @Test
    void tailStopsAtItsCountAndFilters() throws Exception {
        assertThat(once("tail", "till.**", "--where", "cents > 200", "--count", "3", "--json")
                        .objects())
                .extracting(event -> event.object("metadata").text("item"))
                .containsExactly("tea", "tea", "tea");
    }

    @Test
    void topPrintsEachSecondWithACountAndOnceWithATime() throws Exception {
        assertThat(once("top", "till.beep", "--count", "2", "--json").objects()).hasSize(2);
        assertThat(once("top", "till.beep", "--for", "1500ms", "--json").objects())
                .hasSize(1);
    }

    @Test
    void aOneShotAttachStaysUntilItIsToldToStopAndThenLeavesNothing() throws Exception {
        Run run = once("attach", "brief", "till.beep", "print", "--count", "2", "--json");
        assertThat(run.objects()).extracting(event -> event.text("handler")).containsExactly("brief", "brief");
        assertThat(run.err()).contains("--keep");
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(once("handlers").out()).doesNotContain("brief"));
    }

    @Test
    void aKeptHandlerOutlivesItsCommandAndGetsItsOptions() throws Exception {
        assertThat(once("attach", "kept", "till.beep,till.jam", "greet", "--keep", "--set", "to=all")
                        .status())
                .isZero();
        front.awaitLine("options {to=all}");
        assertThat(handler("kept").texts("patterns")).containsExactly("till.beep", "till.jam");
        assertThat(handler("kept").text("state")).isEqualTo("attached");
        once("detach", "kept");
    }

    @Test
    void theProgramsOwnHandlersCanBeDetachedAndPutBack() throws Exception {
        assertThat(once("handlers").out()).contains("out of paper", "attach fragile");
        once("attach", "fragile");
        assertThat(handler("fragile").text("state")).isEqualTo("attached");
        once("detach", "ledger");
        assertThat(handler("ledger").text("state")).isEqualTo("detached");
        once("attach", "ledger");
        assertThat(once("events", "till.sale.stop", "--json").objects().get(0).texts("handlers"))
                .containsExactly("ledger");
        assertThat(once("detach", "legder").err()).contains("Did you mean \"ledger\"?");
    }

    @Test
    void aFailedHandlersStackGoesStraightFromItsCodeToTheCodeThatEmitted() throws Exception {
        assertThat(Run.of(directory, "-t", "back", "handlers", "fragile", "--json")
                        .objects()
                        .get(0)
                        .texts("stacktrace"))
                .hasSize(2)
                .allMatch(frame -> frame.contains(Till.class.getName()));
    }

    @Test
    void readingTheRegistryAndCountingLeaveEventsOff() throws Exception {
        awaitEventsOff();
        CompletableFuture<Run> counting =
                CompletableFuture.supplyAsync(() -> once("attach", "n", "till.beep", "count", "--for", "2s", "--json"));
        await().atMost(Child.PATIENCE)
                .until(() -> counting.isDone()
                        || !once("handlers", "n", "--json").objects().isEmpty());
        front.send("state");
        assertThat(front.awaitLine("events on")).endsWith("false");
        assertThat(counting.get().objects().get(0).number("calls")).isPositive();
    }

    @Test
    void aRequestThatCrossesTwoProgramsIsOneTree() throws Exception {
        type("connect front");
        assertThat(type("connect --add back")).contains("till-front", "till-back");
        front.send("open");
        back.send("serve " + front.awaitLine("parent ").substring("parent ".length()));
        back.awaitLine("served");
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(type("tree till.request --running"))
                        .contains("till.request running", "└─ till.request @till-back"));
        front.send("close");
    }

    @Test
    void aFilteredTreeBeginsWithTheLatestMatchFromThePast() throws Exception {
        type("connect back");
        back.send("serve none");
        back.awaitLine("served");
        await().atMost(Child.PATIENCE)
                .until(() -> type("tree till.request --slowest --json").contains("duration"));
        pane.reset();
        console.run("tree till.request --where duration > 0");
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(pane.toString(StandardCharsets.UTF_8))
                        .containsSubsequence("The latest one so far", "till.request"));
    }

    @Test
    void severalTargetsAreWatchedTogetherAndNoneTwice() throws Exception {
        assertThat(Run.of(
                                directory,
                                "-t",
                                "front",
                                "-t",
                                "back",
                                "-t",
                                "" + front.pid(),
                                "handlers",
                                "ledger",
                                "--json")
                        .objects())
                .extracting(row -> row.text("program"))
                .containsExactly("till-front", "till-back");
    }

    @Test
    void aCommandCanSingleOutOneOfTheConnectedPrograms() throws Exception {
        type("connect front back");
        type("attach only till.beep count -t " + back.pid());
        assertThat(type("handlers only")).contains("till-back").doesNotContain("till-front");
        assertThat(type("tail till.beep --count 5 --json -t back"))
                .contains("till-back")
                .doesNotContain("till-front");
    }

    @Test
    void thePaneWorksOnTheDashboardsWorkspaceAndCanCancel() throws Exception {
        Workspace own = new Workspace();
        own.add(new ProgramDiscovery(directory).resolve("back"));
        try (own) {
            console.use(own);
            CompletableFuture<Integer> tail = console.run("tail till.beep");
            await().atMost(Child.PATIENCE)
                    .until(() -> pane.toString(StandardCharsets.UTF_8).contains("item=tea"));
            console.cancel();
            assertThat(tail.get()).isZero();
            assertThat(type("top")).containsOnlyOnce("till.beep");
            assertThat(opened).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            `desc`                                  | describe
            `tail --wh`                             | --where
            `tail ti`                               | till.
            `tree till.s`                           | till.sale
            `tail till.sale.st`                     | till.sale.start till.sale.stop
            `tail till.sale --where la`             | lane
            `tail till.sale --where "a = 1 and (la` | lane
            `tail till.sale --where lane = north `  | and or
            `detach led`                            | ledger
            `attach a till.beep gr`                 | greet
            `attach a till.beep we`                 | webhook
            `top --sort p`                          | p50 p99
            `top --sort=p`                          | p50 p99
            `export a.csv --where la`               | lane
            `help fil`                              | filters
            `connect till-b`                        | till-back
            """)
    void tabOffersWhatMayComeNext(String typed, String offers) throws Exception {
        type("connect front");
        assertThat(console.complete(typed).get().candidates())
                .extracting(Candidate::text)
                .containsExactly(offers.split(" "));
    }

    private static void awaitEventsOff() {
        await().atMost(Child.PATIENCE).until(() -> {
            front.send("state");
            return front.awaitLine("events on").endsWith("false");
        });
    }

    private String type(String line) throws Exception {
        pane.reset();
        int status = console.run(line).get();
        String output = pane.toString(StandardCharsets.UTF_8);
        assertThat(status).as(output).isZero();
        return output;
    }

    private static Message handler(String id) throws Exception {
        return once("handlers", id, "--json").objects().get(0);
    }

    private static Run once(String... arguments) {
        String[] all = new String[arguments.length + 1];
        all[0] = "--target=" + front.pid();
        System.arraycopy(arguments, 0, all, 1, arguments.length);
        return Run.of(directory, all);
    }
}
