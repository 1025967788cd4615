package dev.telltale.internal.repl.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.ShopRecordingFixture;
import dev.telltale.internal.repl.Tape;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WatchCommandsTest extends ShopRecordingFixture {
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
    void theLatestTracesAreThoseThatEndedLastWithTheNewestFirst() throws Exception {
        List<String> all =
                run("tree", "--json").objects().stream().map(Object::toString).toList();

        assertThat(run("tree", "--latest", "--count", "2", "--json").objects())
                .map(Object::toString)
                .containsExactly(all.get(all.size() - 1), all.get(all.size() - 2));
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

    @Test
    void aProgramWithNoEventsIsPointedToTheAgent() throws Exception {
        use(new Tape("plain"));
        assertThat(Stream.of("tree", "top", "flame", "tail")
                        .map(command -> run(command).err()))
                .allMatch(note -> note.contains("instrument"));
    }
}
