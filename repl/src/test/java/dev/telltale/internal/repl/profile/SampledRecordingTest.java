package dev.telltale.internal.repl.profile;

import static dev.telltale.internal.repl.SampledTape.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.repl.Run;
import dev.telltale.internal.repl.SampledTape;
import dev.telltale.internal.repl.ShopRecordingFixture;
import dev.telltale.internal.repl.Tape;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands make of samples whose numbers are known. */
class SampledRecordingTest extends ShopRecordingFixture {
    @BeforeEach
    void recordStore() throws IOException {
        use(SampledTape.store());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            profile                                  | 150
            profile,--running                        | 20
            profile,GET /orders/{id}                 | 100
            profile,get,/orders/{id}                 | 100
            profile,/orders/{id}                     | 100
            profile,/orders/17                       | 100
            profile,/ord*                            | 100
            profile,POST /orders/{id}                | 0
            profile,jdbc.query                       | 30
            profile,http.**                          | 100
            profile,backup                           | 50
            profile,http-*                           | 100
            profile,--where,path = /orders/3         | 10
            profile,--where,thread = backup          | 50
            profile,jdbc.query,--where,sql ~ "= 2"   | 10
            profile,--count,2                        | 20
            """)
    void profileSelectsSamples(String words, long samples) throws Exception {
        assertThat(run((words + ",--json").split(",")).objects().stream()
                        .mapToLong(root -> root.number("samples"))
                        .sum())
                .isEqualTo(samples);
    }

    @Test
    void profileFoldsLibrariesUnlessAllFramesAreWanted() throws Exception {
        Message show = run("profile", "/orders/{id}", "--json").objects().get(0);
        assertThat(show.fields())
                .containsEntry("name", "com.acme.Orders.show")
                .containsEntry("at", "com.acme.Orders.show(Orders.java:21)")
                .containsEntry("total", 1_000_000_000L)
                .containsEntry("self", 0L);
        assertThat(show.object("states").fields())
                .isEqualTo(Map.of("running", 200_000_000L, "lock", 500_000_000L, "network", 300_000_000L));
        assertThat(run("profile").out()).contains("[org.postgresql]").doesNotContain("Server.handle");
        assertThat(run("profile", "--all-frames").out()).contains("Server.handle(Server.java:182)");
    }

    @Test
    void profileHidesTinyBranchesAndSaysSo() throws Exception {
        SampledTape busy = new SampledTape("busy");
        busy.sample("main", 0, Activity.RUNNING, at(CallStack.EMPTY, "Big", "run", 1), 500, null);
        busy.sample("main", 0, Activity.RUNNING, at(CallStack.EMPTY, "Tiny", "run", 1), 1, null);
        busy.endRound(500);
        use(busy.tape);
        assertThat(run("profile").out()).contains("Hidden: 1 branch under 1%").doesNotContain("Tiny");
        assertThat(run("profile", "--json").out()).contains("Tiny");
    }

    @Test
    void aSampleWithoutAStackStillHasARow() throws Exception {
        SampledTape busy = new SampledTape("busy");
        busy.sample("main", 0, Activity.RUNNING, CallStack.EMPTY, 5, null);
        busy.endRound(500);
        use(busy.tape);
        assertThat(run("profile", "--json").objects())
                .extracting(root -> root.text("name"), root -> root.number("samples"))
                .containsExactly(tuple("(stack not kept)", 5L));
    }

    @Test
    void anEmptyResultIsExplained() throws Exception {
        assertThat(run("profile", "/ordres/{id}").err()).contains("Did you mean \"/orders/{id}\"?");
        assertThat(run("profile", "jdbc").err()).contains("jdbc.**");
        assertThat(run("profile", "zzz").err()).contains("'GET /orders/{id}'");
        assertThat(run("profile", "backup", "--running").err()).contains("No thread was running in 50 samples");
        assertThat(run("profile", "--where", "path = /none").err()).contains("No trace passed the filter");
        assertThat(run("threads", "bakcup").err()).contains("Did you mean \"backup\"?");
        use(Tape.shop());
        assertThat(run("profile").err()).contains("This recording has no stack samples");
        assertThat(run("threads").status()).isEqualTo(1);
    }

    @Test
    void treeDividesSelfTimeAndGivesEachCallItsLine() throws Exception {
        Message root = run("tree", "--count", "1", "--json").objects().get(0);
        assertThat(root.objects("samples"))
                .extracting(part -> part.text("at"), part -> part.text("state"), part -> part.number("samples"))
                .containsExactly(
                        tuple("com.acme.Stock.count(Stock.java:31)", "lock", 5L),
                        tuple("com.acme.Prices.round(Prices.java:19)", "running", 2L));
        assertThat(root.objects("children"))
                .extracting(query -> query.text("at"))
                .hasSize(3)
                .containsOnly("com.acme.Orders.lines(Orders.java:47)");
    }

    @Test
    void aCallBorrowsALineOnlyFromCallsOfItsShapeThatAgree() throws Exception {
        SampledTape job = new SampledTape("job");
        long root = job.tape.span("job", 0, 0, 100, Map.of());
        List<String> tables = List.of("a", "a", "b", "c", "c", "c");
        Map<Integer, Integer> lines = Map.of(1, 10, 3, 30, 4, 31);
        for (int i = 0; i < tables.size(); i++) {
            long query = job.tape.span("jdbc.query", root, i, 1, Map.of("sql", "select * from " + tables.get(i)));
            if (lines.containsKey(i)) {
                job.callSite(query, at(CallStack.EMPTY, "Job", "run", lines.get(i)));
            }
        }
        job.endRound(500);
        use(job.tape);
        assertThat(run("tree", "--json").objects().get(0).objects("children"))
                .extracting(query -> query.text("at").replaceAll("\\D", ""))
                .containsExactly("10", "10", "", "30", "31", "");
        assertThat(run("tree").out()).contains("at Job.run(Job.java:30), Job.run(Job.java:31)");
    }

    @Test
    void waitingForAChildIsNotSelfTimeAndAGapIsNotBlamedOnOneSample() throws Exception {
        SampledTape job = new SampledTape("job");
        long parent = job.tape.span("parent", 0, 0, 400, Map.of());
        long child = job.tape.span("child", parent, 100, 300, Map.of());
        job.sample("main", parent, Activity.RUNNING, at(CallStack.EMPTY, "Job", "prepare", 1), 10, null);
        job.sample("main", parent, Activity.WAITING, at(CallStack.EMPTY, "Job", "join", 2), 30, null);
        job.sample("other", child, Activity.RUNNING, at(CallStack.EMPTY, "Job", "finish", 3), 3, null);
        job.endRound(500);
        use(job.tape);
        assertThat(run("tree").out())
                .contains("10 samples: running in or under Job.prepare", "10% running", "90% not sampled")
                .doesNotContain("Job.join");
    }

    @Test
    void samplesThatFarOutweighTheSelfTimeAreNotBlamedOnIt() throws Exception {
        SampledTape job = new SampledTape("job");
        long parent = job.tape.span("parent", 0, 0, 400, Map.of());
        job.tape.span("child", parent, 40, 360, Map.of());
        job.sample("main", parent, Activity.NETWORK, at(CallStack.EMPTY, "Job", "query", 1), 30, null);
        job.endRound(500);
        use(job.tape);
        assertThat(run("tree", "--json").objects().get(0).objects("samples")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"flame,--json", "flame,http.**,--json"})
    void flameAddsKeysAndNoRows(String words) throws Exception {
        List<Message> roots = run(words.split(",")).objects();
        assertThat(roots).hasSize(1);
        assertThat(roots.get(0).objects("samples"))
                .extracting(part -> part.number("samples"))
                .containsExactly(50L, 20L);
        assertThat(roots.get(0).objects("children"))
                .extracting(
                        child -> child.text("name"),
                        child -> child.text("at"),
                        child -> child.objects("children").size())
                .containsExactly(tuple("jdbc.query", "com.acme.Orders.lines(Orders.java:47)", 0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            route = "GET /orders/{id}"  | 10
            route = /orders/{id}        | 10
            route != /orders/{id}       | 0
            route = "PUT /orders/{id}"  | 0
            """)
    void aFilterKnowsARouteAsAFindingNamesIt(String filter, int traces) throws Exception {
        assertThat(run("tree", "--where", filter, "--json").objects()).hasSize(traces);
    }

    @Test
    void namesFromTheProgramStayText() throws Exception {
        SampledTape odd = new SampledTape("odd");
        long span = odd.tape.span("job", 0, 0, 100, Map.of());
        odd.sample("a\u001b[2J\nb", span, Activity.RUNNING, at(CallStack.EMPTY, "C\u001b[1m", "m\n", 1), 10, null);
        odd.endRound(500);
        use(odd.tape);
        for (String command : List.of("profile", "threads", "threads a", "tree", "flame")) {
            Run run = run(command.split(" "));
            assertThat(run.out()).as(command).contains("\\u001b").doesNotContain("\u001b");
        }
    }
}
