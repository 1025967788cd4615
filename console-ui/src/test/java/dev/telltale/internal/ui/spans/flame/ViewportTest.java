package dev.telltale.internal.ui.spans.flame;

import static dev.telltale.internal.ui.spans.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.telltale.internal.ui.spans.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ViewportTest {
    private final Viewport viewport = new Viewport();

    @Test
    void zoomKeepsWhatIsUnderThePointerAndPanStopsAtTheEdges() {
        look(oneSpan(1_000));
        viewport.zoom(4, 200);
        assertThat(viewport.units(200)).isCloseTo(200.0 * MS, within(1.0));
        assertThat(viewport.widthUnits()).isEqualTo(250.0 * MS);

        viewport.pan(1e6, 1e6);
        assertThat(viewport.units(1_000)).isEqualTo(1_000.0 * MS);
        assertThat(viewport.scrollY()).isZero();
    }

    @Test
    void aGrowingTraceStaysWholeUnlessTheUserHasZoomed() {
        look(oneSpan(100));
        viewport.show(oneSpan(200), true);
        assertThat(viewport.widthUnits()).isEqualTo(200.0 * MS);

        viewport.fit(10 * MS, 20 * MS);
        viewport.show(oneSpan(300), true);
        assertThat(List.of(viewport.leftUnits(), viewport.widthUnits())).containsExactly(10.0 * MS, 10.0 * MS);
    }

    @Test
    void ticksStayDistinctAtEveryZoom() {
        look(oneSpan(3_600_000));
        for (int step = 0; step < 40; step++) {
            assertThat(AxisTicks.of(FlameLayout.Axis.TIME, viewport))
                    .hasSizeBetween(3, 10)
                    .map(AxisTicks.Tick::label)
                    .doesNotHaveDuplicates();
            viewport.zoom(2.3, 777);
        }
        look(oneSpan(10));
        assertThat(AxisTicks.of(FlameLayout.Axis.TIME, viewport))
                .map(AxisTicks.Tick::label)
                .containsExactly("0 ms", "2 ms", "4 ms", "6 ms", "8 ms");
    }

    @Test
    void aSpanThatTookNoTimeCanStillBeShown() {
        look(oneSpan(0));
        viewport.fit(0);
        viewport.zoom(2, 10);
        assertThat(AxisTicks.of(FlameLayout.Axis.TIME, viewport)).isNotEmpty();
        assertThat(viewport.boxAt(0, 0)).isZero();
    }

    @Test
    void aFrameAccountsForEveryVisibleBoxInFewerCallsThanItHasPixels() {
        Random random = new Random(3);
        FlameBuilder draft = new FlameBuilder(200_000);
        for (double left = 0; draft.size() < 200_000; ) {
            double width = Math.pow(10, random.nextInt(5_000) == 0 ? 4 : random.nextDouble());
            draft.add(FlameLayout.NONE, 0, left, left + width, BoxStyle.PLAIN, 0);
            left += width + random.nextInt(3);
        }
        FlameLayout flame = new FlameLayout(draft, FlameLayout.Axis.TIME, 0, box -> null);
        look(flame);
        for (int step = 0; step < 12; step++) {
            List<int[]> drawn = new ArrayList<>();
            VisibleBoxes.visit(flame, viewport, new VisibleBoxes.Visitor() {
                @Override
                public void box(int box, double left, double right, double y) {
                    drawn.add(new int[] {box, box + 1});
                }

                @Override
                public void narrowGroup(int first, int end, double left, double right, double y) {
                    drawn.add(new int[] {first, end});
                    double widest = IntStream.range(first, end)
                            .mapToDouble(box -> viewport.x(flame.right(box)) - viewport.x(flame.left(box)))
                            .max()
                            .orElseThrow();
                    assertThat(widest).isLessThan(VisibleBoxes.NARROW_PIXELS + 1e-6);
                }
            });
            int[] visible = IntStream.range(0, flame.size())
                    .filter(box -> viewport.x(flame.right(box)) > 0 && viewport.x(flame.left(box)) < 1_000)
                    .toArray();
            assertThat(drawn).hasSizeLessThan(500);
            assertThat(drawn.get(0)[0]).isLessThanOrEqualTo(visible[0]);
            assertThat(drawn.get(drawn.size() - 1)[1]).isGreaterThan(visible[visible.length - 1]);
            assertThat(IntStream.range(1, drawn.size())).allMatch(i -> drawn.get(i)[0] == drawn.get(i - 1)[1]);
            viewport.zoom(2.5, random.nextInt(1_000));
        }
    }

    private void look(FlameLayout flame) {
        viewport.show(flame, false);
        viewport.resize(1_000, 400);
    }

    private static FlameLayout oneSpan(long millis) {
        Script script = new Script();
        script.span(0, "root", 0, millis);
        return TimeOrder.of(script.trace());
    }
}
