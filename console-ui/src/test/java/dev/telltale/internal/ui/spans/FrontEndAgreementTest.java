package dev.telltale.internal.ui.spans;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.discovery.FileFeeds;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.ModelSnapshot;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.Interpreter;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.TreeView;
import dev.telltale.internal.ui.spans.flame.FlameSearch;
import dev.telltale.internal.ui.spans.list.TraceCriteria;
import dev.telltale.internal.ui.spans.list.TraceListBuilder;
import dev.telltale.internal.ui.spans.list.TraceOrder;
import dev.telltale.internal.ui.view.NavigationTarget;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The dashboard's trace list and the command line give the same answers about the same traces. */
class FrontEndAgreementTest {
    @TempDir
    static Path directory;

    private static final Model MODEL = new Model();

    @BeforeAll
    static void record() throws ClientException {
        Script script = new Script(MODEL);
        script.span(script.span(0, "slowOrders", 0, 2_000), "query", 0, 20, "table", "orders");
        script.span(script.span(0, "slowUsers", 0, 1_500), "query", 0, 1_200, "table", "users");
        long both = script.span(0, "quickBoth", 0, 100);
        script.span(both, "query", 0, 30, "table", "orders");
        script.span(both, "query", 30, 40, "table", "users");
        script.failed(script.span(0, "recovered", 0, 50), "bank", 0, 10);
        ModelSnapshot.of(script.finish()).save(directory.resolve("run.telltale"), false);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                  | duration > 1s and table = orders | slowOrders
                  | table = orders                   | slowOrders quickBoth
                  | not table = orders               | slowUsers recovered
                  | duration < 1s                    | quickBoth recovered
                  | table = null                     | recovered
            query | table = orders                   | quickBoth slowOrders
            query | duration > 1s                    | slowUsers
            bank  | status = error                   | recovered
            """)
    void aFilterListsTheSameTracesInTheSameOrder(@Nullable String prefix, String filter, String roots)
            throws Exception {
        TraceCriteria criteria = new TraceCriteria(
                prefix == null ? null : NavigationTarget.Traces.of(prefix), FlameSearch.parse(filter));
        String command = "tree " + (prefix == null ? "**" : prefix) + " --slowest --count 99 --where " + filter;

        assertThat(listed(TraceOrder.SLOWEST, criteria)).containsExactly(roots.split(" "));
        assertThat(run(command)).extracting(tree -> tree.text("name")).containsExactly(roots.split(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "loop, true",
        "wrappedLoop, true",
        "hugeLoop, true",
        "batches, false",
        "differentRoutes, false",
        "commits, false"
    })
    void theListTheTreeAndDoctorAgreeOnWhatIsARepeat(String root, boolean repeat) {
        Script script = new Script();
        int calls = root.equals("hugeLoop") ? 10_050 : 12;
        long parent = script.span(0, root, 0, calls);
        for (int i = 0; i < calls; i++) {
            String sql = "select * from items where id = " + i;
            switch (root) {
                case "wrappedLoop" -> script.span(script.span(parent, "find", i, i + 1), "query", i, i + 1, "sql", sql);
                case "batches" -> script.span(parent, "query", i, i + 1, "sql", sql, "batch", 100);
                case "differentRoutes" -> script.span(parent, "get", i, i + 1, "url", "/" + (char) ('a' + i));
                case "commits" -> script.span(parent, "jdbc.commit", i, i + 1);
                default -> script.span(parent, "query", i, i + 1, "sql", sql);
            }
        }
        assertAllAgree(script.finish(), repeat ? calls : 0);
    }

    @Test
    void workSpreadOverThreadsIsNoRepeatAnywhere() {
        Script script = new Script();
        long parent = script.span(0, "fanOut", 0, 100);
        for (int i = 1; i <= 12; i++) {
            script.onThread(i);
            script.span(parent, "task", i, 90);
        }
        assertAllAgree(script.finish(), 0);
    }

    private static void assertAllAgree(Model model, int repeatedCalls) {
        int expected = repeatedCalls == 0 ? 0 : 1;
        String count = String.format(Locale.ROOT, "%,d", repeatedCalls);
        assertThat(new TraceListBuilder()
                        .list(model.traces(), TraceOrder.REPEATS, TraceCriteria.ANY)
                        .rows())
                .hasSize(expected)
                .allMatch(row -> row.repeat() != null && row.repeat().count() == repeatedCalls);
        assertThat(new Doctor(model).examine())
                .filteredOn(finding -> finding.rule() == FindingRule.REPEATED_CHILD)
                .hasSize(expected)
                .allMatch(finding -> finding.message().contains(count + " times"));
        assertThat(new TreeView(model.traces().get(0))
                        .lines(new TextLayout(100, true)).stream()
                                .flatMap(line -> line.runs().stream())
                                .filter(part -> part.style() == Style.WARNING
                                        && part.text().contains("\u00d7")))
                .hasSize(expected)
                .allMatch(part -> part.text().endsWith(count));
    }

    private static List<String> listed(TraceOrder order, TraceCriteria criteria) {
        return new TraceListBuilder()
                .list(MODEL.traces(), order, criteria).rows().stream()
                        .map(row -> row.trace().root().name())
                        .toList();
    }

    private static List<Message> run(String command) throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        StreamScreen screen = new StreamScreen(out, err, new TextLayout(100, true));
        try (Workspace workspace = new Workspace();
                Interpreter console = new Interpreter(new ProgramDiscovery(directory), screen, opened -> {})) {
            workspace.add(FileFeeds.target(directory.resolve("run.telltale")));
            console.use(workspace);
            assertThat(console.run(command + " --json").get()).as(err::toString).isZero();
        }
        List<Message> objects = new ArrayList<>();
        for (String line : out.toString(StandardCharsets.UTF_8).lines().toList()) {
            objects.add(Message.parse(line));
        }
        return objects;
    }
}
