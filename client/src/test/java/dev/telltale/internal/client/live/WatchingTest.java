package dev.telltale.internal.client.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WatchingTest extends Stage {
    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void aSeparateJvmsRegistryAndTreeArriveThroughTheSocket(Jdk jdk) throws Exception {
        Child puppet = puppet(jdk);
        watch(puppet, model);
        assertThat(model.name("puppet.tick").orElseThrow().description()).isEqualTo("A tick");
        if (!OS.WINDOWS.isCurrentOs()) {
            assertThat(Files.getPosixFilePermissions(socket(puppet))).hasSize(2);
        }

        perform(puppet, "tree", 0);
        Trace trace =
                patiently().until(model::traces, traces -> !traces.isEmpty()).get(0);

        assertThat(trace.spans())
                .extracting(span -> span.depth() + span.name() + " " + span.thread() + " " + span.status())
                .containsExactly(
                        "0puppet.request main OK",
                        "1puppet.work w\u00f6rker OK",
                        "1puppet.hand main OK",
                        "2puppet.work main ERROR");
        SpanNode root = trace.root();
        assertThat(root.fields().metadata())
                .isEqualTo(Map.of(
                        "user",
                        Map.of("@class", "User", "name", "u", "password", "<masked>"),
                        "token",
                        "<masked>",
                        "secret_pin",
                        "<masked>"));
        assertThat(root.fields().measurements()).isEqualTo(Map.of("rows", 3L));
        assertThat(root.startNanos() / 1_000_000)
                .isBetween(System.currentTimeMillis() - 200_000, System.currentTimeMillis());
        assertThat(trace.spans().get(3).field("reason")).isEqualTo("broke");
        assertThat(model.name("puppet.tick").orElseThrow().missingMeasurements())
                .containsExactly("n");
        assertThat(model.name("puppet.hand.stop").orElseThrow().declared()).isFalse();
    }

    @Test
    void aProgramThatDoesNotAskHasNoThreadAndNoSocket() throws Exception {
        assertThat(start(Jdk.current(), directory, List.of(), "quiet").awaitLine("ready"))
                .isEqualTo("ready, threads: 0");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void waitingHoldsTheProgramSoThatItsFirstEventIsSeen() throws Exception {
        Child puppet = start(Jdk.current(), directory, List.of("-Dtelltale.listen=wait"), "quiet");
        puppet.awaitLine("waiting for a console");

        watch(puppet, model);

        awaitCount(model, "puppet.tick", 1);
    }

    @Test
    void aNormalExitDeliversTheLastEventsAndRemovesTheSocket() throws Exception {
        Child puppet = puppet();
        Feed feed = watch(puppet, model);

        puppet.send("farewell 0\nticks 50000\nexit");

        assertThat(puppet.awaitExit()).isZero();
        assertThat(feed.ended().get().message()).isEqualTo("The program has exited.");
        assertThat(count(model, "puppet.tick")).isEqualTo(50_000);
        assertThat(count(model, "puppet.farewell")).isEqualTo(1);
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aKilledProgramIsNotListedAndItsRestartIsPickedUp() throws Exception {
        Child first = puppet();
        Child twin = puppet();
        Feed feed = watch(first, model);
        perform(first, "ticks", 3);
        awaitCount(model, "puppet.tick", 3);

        first.close();
        assertThat(feed.ended().get().phase()).isEqualTo(Feed.Phase.WAITING);
        assertThat(socket(first)).exists();
        assertThat(new ProgramDiscovery(directory).programs())
                .filteredOn(program -> program.listening())
                .singleElement()
                .matches(program -> program.pid() == twin.pid());

        Child second = puppet();
        patiently().until(() -> feed.status().phase() == Feed.Phase.LIVE);
        long before = count(model, "puppet.tick");
        perform(second, "ticks", 4);
        awaitCount(model, "puppet.tick", before + 4);
        assertThat(model.sources()).extracting(ProgramRun::pid).containsExactly(second.pid());
    }

    @Test
    void aConsoleAttachesDetachesAndPutsBackHandlers() throws Exception {
        Child puppet = puppet();
        perform(puppet, "handlers", 0);
        List<Message> printed = new CopyOnWriteArrayList<>();
        model.addListener(new StreamListener() {
            @Override
            public void notice(ProgramRun source, Message notice) {
                printed.add(notice);
            }
        });
        Feed console = watch(puppet, model);
        Feed other = watch(puppet, new Model());

        attach(console, "p", "print", Map.of("where", "n >= 2"));
        attach(console, "c", "count", Map.of("keep", true));
        attach(console, "l", "log", Map.of("where", "n = 1"));
        attach(console, "s", "shout", Map.of());
        console.call("detach", Map.of("handler", "own"));
        perform(puppet, "ticks", 4);

        assertThat(patiently().until(() -> printed, all -> all.size() == 2))
                .extracting(notice -> notice.object("measurements").number("n"))
                .containsExactly(2L, 3L);
        assertThat(puppet.output()).contains("INFO: puppet.tick {\"n\":1} {}", "SHOUT puppet.tick");
        assertThat(states(other))
                .containsExactly(
                        "own detached 0",
                        "faulty failed 1",
                        "p attached 2",
                        "c attached 4",
                        "l attached 1",
                        "s attached 4");
        assertThatThrownBy(() -> attach(console, "c", "count", Map.of()))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining("already attached");
        assertThatThrownBy(() -> attach(console, "x", "nope", Map.of())).hasMessageContaining("count, log, print");
        assertThatThrownBy(() -> attach(console, "x", "count", Map.of("where", "n >")))
                .hasMessageContaining("Expected a value");

        console.call("attach", Map.of("handler", "faulty"));
        console.close();
        patiently()
                .untilAsserted(() -> assertThat(states(other))
                        .containsExactly("own detached 0", "c attached 4", "faulty attached 1"));
    }

    private static void attach(Feed feed, String id, String kind, Map<String, Object> more) throws Exception {
        Map<String, Object> request = new HashMap<>(more);
        request.putAll(Map.of("handler", id, "kind", kind, "patterns", List.of("puppet.*")));
        feed.call("attach", request);
    }

    private static List<String> states(Feed feed) throws Exception {
        return HandlerRow.listOf(feed.call("handlers", Map.of())).stream()
                .map(row -> row.id() + " " + row.state() + " " + row.calls())
                .toList();
    }
}
