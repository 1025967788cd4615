package dev.telltale.internal.ui.spans.flame;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.PathSamples;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.ui.spans.Script;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SelfTimeShareTest {
    private final Script script = new Script();
    private long root;
    private long query;

    /** A request of 100 ms with a query of 20 ms. Its samples weigh 120 ms, which is more than its self time. */
    @BeforeEach
    void request() {
        root = script.begin(0, "request", 0);
        query = script.begin(root, "query", 0);
        script.calledFrom(query, 0, "org.db.Driver.send:7", "com.acme.Orders.load:31");
        script.sample(query, 10, 1, Activity.NETWORK, "org.db.Driver.read:9", "com.acme.Orders.load:31");
        script.end(query, root, "query", 0, 20);
        script.sample(root, 50, 9, Activity.SLEEP, "com.acme.Cart.total:42", "com.acme.Shop.serve:5");
        script.sample(root, 90, 3, Activity.RUNNING, "com.acme.Prices.round:19", "com.acme.Shop.serve:5");
        script.end(root, 0, "request", 0, 100);
    }

    @Test
    void samplesDivideTheMeasuredSelfTimeAndLieBelowTheChildren() {
        FlameLayout flame = TimeOrder.of(script.trace());

        int sleeping = box(flame, "sleeping in Cart.total");
        int running = box(flame, "running in or under Prices.round");
        assertThat(flame.left(sleeping)).isEqualTo(20.0 * Script.MS);
        assertThat(flame.right(sleeping)).isEqualTo(80.0 * Script.MS);
        assertThat(flame.right(running)).isEqualTo(100.0 * Script.MS);
        assertThat(flame.look(sleeping)).isEqualTo(BoxStyle.SAMPLED);
        assertThat(flame.parent(sleeping)).isEqualTo(flame.find(root));
        assertThat(flame.level(sleeping))
                .isGreaterThan(flame.level(box(flame, "waiting for the network in Orders.load")));
        assertThat(flame.firstChild(flame.find(root))).isEqualTo(flame.find(query));
        assertThat(flame.item(sleeping).figure()).isEqualTo("9 samples");
        assertThat(flame.item(sleeping).facts().summary()).contains("75% of the 80.0 ms self time", "9 of 12 samples");
    }

    @Test
    void framesOpenUnderTheLargestSelfTimeUntilAnotherSpanIsChosen() {
        Trace trace = script.trace();

        assertThat(names(TimeOrder.of(trace)))
                .contains("Shop.serve", "Cart.total")
                .doesNotContain("org.db");
        assertThat(names(TimeOrder.of(trace, query)))
                .contains("Orders.load", "org.db")
                .doesNotContain("Shop.serve");
    }

    @Test
    void aSpansDetailsSayWhereItWasCalledFromAndWhatItsSelfTimeWas() {
        FlameLayout flame = TimeOrder.of(script.trace());

        assertThat(flame.item(flame.find(query)).facts().asText())
                .contains("called from = com.acme.Orders.load(Orders.java:31)");
        assertThat(flame.item(flame.find(root)).facts().asText())
                .contains("75% of self time = sleeping in Cart.total (Cart.java:42), 9 samples");
    }

    @Test
    void oneSampleIsNotStretchedOverTimeSpentOnAnotherThread() {
        Script handedOff = new Script();
        long request = handedOff.begin(0, "request", 0);
        handedOff.sample(request, 5, 1, Activity.RUNNING, "com.acme.Prices.round:19");
        handedOff.end(request, 0, "request", 0, 400);

        FlameLayout flame = TimeOrder.of(handedOff.trace());
        int running = box(flame, "running in or under Prices.round");

        assertThat(flame.right(running) - flame.left(running)).isCloseTo(10.0 * Script.MS, Offset.offset(1.0));
    }

    @Test
    void aMergedPathsSelfTimeIsDividedToo() {
        Model model = script.finish();

        MergedTree.Node top = model.merged();
        FlameLayout flame =
                HeaviestFirst.of(top, PathSamples.of(top, model.profile().entries(), List.of()), null);

        int sleeping = box(flame, "sleeping in Cart.total");
        assertThat(flame.right(sleeping) - flame.left(sleeping)).isCloseTo(60, Offset.offset(1e-6));
        assertThat(flame.parent(box(flame, "waiting for the network in Orders.load")))
                .isEqualTo(box(flame, "query"));
    }

    private static List<String> names(FlameLayout flame) {
        return IntStream.range(0, flame.size())
                .mapToObj(box -> flame.item(box).name())
                .toList();
    }

    private static int box(FlameLayout flame, String name) {
        assertThat(names(flame)).contains(name);
        return names(flame).indexOf(name);
    }
}
