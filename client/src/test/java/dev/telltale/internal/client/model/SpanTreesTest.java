package dev.telltale.internal.client.model;

import static dev.telltale.internal.client.model.ScriptedStream.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.span.MemoryBudget;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.SpanNode.Status;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Records;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SpanTreesTest {
    private final Model model = new Model();
    private final ScriptedStream stream = new ScriptedStream(model, "app");

    @Test
    void theTreeIsTheSameInWhateverOrderItsRecordsCome() {
        List<Consumer<ScriptedStream>> records = new ArrayList<>();
        long[][] spans = {{1, 0, 0, 100}, {2, 1, 10, 50}, {3, 1, 30, 70}, {4, 2, 20, 25}, {5, 1, 90, 120}};
        for (long[] span : spans) {
            records.add(each -> each.start("s" + span[0], span[0], span[1], span[2], 0));
            records.add(each -> each.stop("s" + span[0], span[0], span[1], span[2], span[3]));
        }
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            Model fresh = new Model();
            ScriptedStream shuffled = new ScriptedStream(fresh, "app");
            Collections.shuffle(records, random);
            records.forEach(record -> record.accept(shuffled));
            shuffled.tick(1_000);

            assertThat(fresh.traces()).singleElement().satisfies(trace -> {
                assertThat(outline(trace)).isEqualTo("s1 -s2 --s4 -s3 -s5");
                assertThat(trace.spans())
                        .extracting(span -> span.selfNanos() / MS)
                        .containsExactly(30L, 35L, 5L, 40L, 30L);
                assertThat(trace.endNanos()).isEqualTo(120 * MS);
                assertThat(trace.orphan()).isFalse();
            });
        }
    }

    @Test
    void aSpanHasTheFieldsOfBothItsEventsAndItsMarks() {
        stream.event("mark", 1, 5).span("a", 1, 0, 0, 10).tick(1_000);

        SpanNode root = model.traces().get(0).root();
        assertThat(List.of(root.field("at"), root.field("rows"), root.field("status")))
                .containsExactly("start", 2L, "ok");
        assertThat(root.marks()).extracting(EventRecord::name).containsExactly("mark");
    }

    @Test
    void spansStillRunningAreShownAsRunningWithTheirTimeSoFar() {
        stream.start("job", 1, 0, 0, 0)
                .span("step", 2, 1, 10, 20)
                .span("leaf", 3, 2, 11, 12)
                .span("step", 4, 1, 30, 40)
                .tick(5_000);

        assertThat(model.traces()).isEmpty();
        assertThat(model.runningTraces(10)).singleElement().satisfies(trace -> {
            assertThat(outline(trace)).isEqualTo("job -step --leaf -step");
            assertThat(trace.root().status()).isEqualTo(Status.RUNNING);
            assertThat(trace.root().durationNanos()).isEqualTo(5_000 * MS);
        });
        assertThat(model.traceOf(3))
                .hasValueSatisfying(trace -> assertThat(trace.running()).isTrue());

        stream.ingester.close();
        assertThat(model.traces()).singleElement().matches(Trace::running);
    }

    @Test
    void spansWhoseParentIsMissingAreOrphans() {
        stream.span("a", 2, 1, 0, 10).span("b", 3, 1, 0, 10).tick(1_000);

        assertThat(model.traces()).hasSize(2).allMatch(Trace::orphan);
    }

    @Test
    void aRootWaitsForWorkThatOutlivesIt() {
        stream.span("request", 1, 0, 0, 10).tick(20).start("mail", 2, 1, 30, 0).tick(1_000);
        assertThat(model.traces()).isEmpty();

        stream.stop("mail", 2, 1, 30, 1_500).tick(2_000);
        assertThat(outline(model.traces().get(0))).isEqualTo("request -mail");
    }

    @Test
    void aLateChildFindsItsEndedParentBehindAnyNumberOfOtherSpans() {
        stream.start("job", 1, 0, 0, 0).span("step", 2, 1, 1, 2);
        for (int id = 10; id < 40_010; id++) {
            stream.span("other", id, 0, 3, 4);
        }
        stream.tick(5).span("late", 3, 2, 6, 7).stop("job", 1, 0, 0, 10).tick(1_000);

        assertThat(model.traceOf(3).map(SpanTreesTest::outline)).hasValue("job -step --late");
        assertThat(model.merged().count()).isEqualTo(40_001);
    }

    @Test
    void anIdThatIsUsedAgainAfterItsSpanEndedIsAnotherSpan() {
        stream.span("a", 1, 0, 0, 1).span("b", 1, 0, 2, 3).event("mark", 1, 3).tick(1_000);

        assertThat(model.traces()).extracting(SpanTreesTest::outline).containsExactly("b", "a");
    }

    @Test
    void aRequestThatCrossesTwoProgramsIsOneTree() {
        ScriptedStream callee = new ScriptedStream(model, "callee");
        callee.start("serve", 2, 1, 5, Records.REMOTE_PARENT)
                .stop("serve", 2, 1, 5, 8)
                .tick(10);
        stream.span("call", 1, 0, 0, 10).tick(1_000);
        callee.start("serve", 4, 3, 5, Records.REMOTE_PARENT)
                .stop("serve", 4, 3, 5, 8)
                .tick(1_000);

        assertThat(model.traces()).extracting(SpanTreesTest::outline).containsExactly("serve", "call -serve");
        assertThat(model.traces()).noneMatch(Trace::orphan);
    }

    @Test
    void aStartThatTurnsOutToBeAPlainEventLetsItsChildrenGo() {
        stream.start("app", 1, 0, 0, Records.TENTATIVE)
                .span("request", 2, 1, 10, 20)
                .tick(2_000);

        assertThat(model.traces())
                .singleElement()
                .matches(trace -> !trace.orphan() && outline(trace).equals("request"));
        assertThat(model.runningTraces(10)).isEmpty();
    }

    @Test
    void aSpanWhoseEndingWasDroppedDoesNotRunForEver() {
        stream.start("a", 1, 0, 0, 0).drop("a.stop", 1).tick(10).tick(3_000);

        assertThat(model.runningTraces(10)).isEmpty();
        assertThat(model.traces().get(0).root().status()).isEqualTo(Status.LOST);
    }

    @Test
    void theSlowestAndTheFailedOutlastNewerTraces() {
        stream.span("request", 1, 0, 0, 900).span("request", 2, 0, 0, 5).fail("query", 3, 2, 1, 2);
        for (int i = 0; i < 2_000; i++) {
            stream.span("request", 10 + i, 0, 1_000 + i * 10L, 1_005 + i * 10L).tick(1_006 + i * 10L);
        }

        assertThat(model.traces())
                .hasSizeBetween(100, 125)
                .extracting(trace -> trace.root().id())
                .contains(1L, 2L);
        MergedTree.Node request = model.merged().children().get(0);
        assertThat(request.count()).isGreaterThan(1_900);
        assertThat(request.children()).singleElement().matches(query -> query.errors() == 1);
    }

    @Test
    void spansThatNeverEndAndCyclesStayWithinTheBudget() {
        Model small = new Model(new MemoryBudget(3_000, 3_000));
        ScriptedStream leaky = new ScriptedStream(small, "app");
        for (long id = 1; id <= 30_000; id += 3) {
            leaky.start("leak", id, 0, 0, 0).start("x", id + 1, id + 2, 0, 0).start("y", id + 2, id + 1, 0, 0);
        }
        leaky.span("late", 50_000, 0, 0, 1).tick(1_000);

        assertThat(small.runningTraces(100_000).size() + small.traces().size()).isBetween(1, 2_000);
        assertThat(small.traces().get(0).root().name()).isEqualTo("late");
    }

    @Test
    void aTraceTenThousandDeepNeedsNoStack() {
        for (int id = 1; id <= 10_000; id++) {
            stream.span("deep", id, id - 1, 0, 10);
        }
        stream.tick(1_000);

        assertThat(model.traces().get(0).maxDepth()).isEqualTo(9_999);
        assertThat(model.merged().totalNanos()).isEqualTo(10 * MS);
    }

    private static String outline(Trace trace) {
        return trace.spans().stream()
                .map(span -> "-".repeat(span.depth()) + span.name())
                .collect(Collectors.joining(" "));
    }
}
