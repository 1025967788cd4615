package dev.telltale.internal.ui.spans.flame;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.ui.spans.Script;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HeaviestFirstTest {
    private final Script script = new Script();

    @Test
    void pathsAreAddedUpAndTheHeaviestIsLeftmost() {
        long root = script.span(0, "root", 0, 100);
        script.span(root, "light", 0, 10);
        script.span(root, "heavy", 10, 30);
        script.failed(root, "heavy", 30, 60);

        assertThat(boxes(HeaviestFirst.of(script.finish().merged())))
                .containsExactly("root 0-100 PLAIN", "heavy 0-50 PARTLY_FAILED", "light 50-60 PLAIN");
    }

    @Test
    void parallelChildrenAreNarrowedToFitTheirParent() {
        long root = script.span(0, "root", 0, 100);
        script.span(root, "a", 0, 90);
        script.span(root, "b", 0, 60);

        assertThat(boxes(HeaviestFirst.of(script.finish().merged())))
                .containsExactly("root 0-100 PLAIN", "a 0-60 PLAIN", "b 60-100 PLAIN");
    }

    @Test
    void comparisonIsPerTraceSoALongerRunIsNotSlower() {
        Script before = new Script();
        long old = before.span(0, "root", 0, 100);
        before.span(old, "query", 0, 20);
        before.span(old, "render", 20, 50);
        before.span(old, "legacy", 50, 60);
        for (int i = 0; i < 5; i++) {
            long root = script.span(0, "root", 0, 100);
            script.span(root, "query", 0, 40);
            script.span(root, "render", 40, 55);
            script.span(root, "audit", 60, 65);
        }
        FlameLayout flame =
                HeaviestFirst.compare(before.finish().merged(), script.finish().merged());

        assertThat(boxes(flame))
                .containsExactly(
                        "root 0-100 UNCHANGED",
                        "query 0-40 SLOWER",
                        "render 40-70 FASTER",
                        "legacy 70-80 GONE",
                        "audit 80-85 SLOWER");
        assertThat(IntStream.range(0, 5).mapToObj(box -> flame.item(box).figure()))
                .containsExactly("0%", "+100%", "-50%", "gone", "new");
    }

    private static List<String> boxes(FlameLayout flame) {
        return IntStream.range(0, flame.size())
                .mapToObj(box -> flame.item(box).name() + " " + Math.round(flame.left(box)) + "-"
                        + Math.round(flame.right(box)) + " " + flame.look(box))
                .toList();
    }
}
