package dev.telltale.internal.ui.spans.flame;

import static dev.telltale.internal.ui.spans.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.analysis.CallTable;
import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.ui.spans.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimeOrderTest {
    private final Script script = new Script();

    @Test
    void parallelChildrenGetLanesBelowEachOthersSubtreesAndLaterOnesReuseTheFirst() {
        long root = script.span(0, "root", 0, 100);
        long first = script.span(root, "first", 0, 40);
        long inner = script.span(first, "inner", 5, 10);
        long beside = script.span(root, "beside", 20, 50);
        long later = script.span(root, "later", 60, 70);
        FlameLayout flame = TimeOrder.of(script.trace());

        assertThat(List.of(root, first, inner, beside, later))
                .map(id -> flame.level(flame.find(id)))
                .containsExactly(0, 3, 6, 10, 3);
        assertThat(List.of(root, first, inner, beside, later))
                .filteredOn(id -> flame.startsLane(flame.find(id)))
                .containsExactly(beside);
        assertThat(flame.boxAt(30 * MS, 12, 0)).isEqualTo(flame.find(beside));
        assertThat(flame.boxAt(30 * MS, 9, 0)).isEqualTo(FlameLayout.NONE);
        assertThat(flame.firstChild(flame.find(first))).isEqualTo(flame.find(inner));
        assertThat(flame.firstChild(flame.find(later))).isEqualTo(FlameLayout.NONE);
    }

    @Test
    void boxesNeverOverlapEvenWhereChildrenLieOutsideTheirParents() {
        Random random = new Random(7);
        for (int round = 0; round < 40; round++) {
            Script wild = new Script();
            List<Long> ids = new ArrayList<>(List.of(wild.span(0, "root", 100, 200)));
            for (int i = 0; i < 120; i++) {
                int from = random.nextInt(400);
                long parent = ids.get(random.nextInt(Math.min(ids.size(), 1 + 3 * round)));
                ids.add(wild.span(parent, "n" + random.nextInt(2), from, from + random.nextInt(30)));
            }
            FlameLayout flame = TimeOrder.of(wild.trace());
            List<String> faults = new ArrayList<>();
            for (int box = 1; box < flame.size(); box++) {
                for (int other = 0; other < box; other++) {
                    int apart = flame.level(box) - flame.level(other);
                    boolean clear = flame.left(box) >= flame.right(other)
                            || (apart > 0 && flame.right(box) <= flame.left(other));
                    if (apart < FlameLayout.BOX_LEVELS && !clear) {
                        faults.add(box + " and " + other);
                    }
                }
            }
            assertThat(faults).as("round %d", round).isEmpty();
            assertThat(ids).allMatch(id -> flame.find(id) != FlameLayout.NONE);
        }
    }

    @Test
    void bracketCoversTheRepeatedStatementAndNotTheQueryThatLedToIt() {
        long root = script.span(0, "orders", 0, 100);
        script.span(root, "db.query", 0, 5, "sql", "select id from orders");
        for (int i = 1; i <= 12; i++) {
            script.span(root, "db.query", 5L * i, 5L * i + 2, "sql", "select * from items where id = " + i);
        }
        FlameLayout flame = TimeOrder.of(script.trace());

        assertThat(flame.look(1)).isEqualTo(BoxStyle.REPEAT);
        assertThat(flame.item(1).name()).isEqualTo("12 \u00d7 db.query");
        assertThat(flame.item(1).figure()).isEqualTo("24.0 ms in all");
        assertThat(flame.item(1).hint()).isEqualTo("select * from items where id = 1");
        assertThat(List.of(flame.left(1), flame.right(1))).containsExactly(5.0 * MS, 62.0 * MS);
        assertThat(flame.startsLane(2)).isFalse();
    }

    @Test
    void manyDifferentStatementsAreNoRepeat() {
        long root = script.span(0, "report", 0, 100);
        for (char table = 'a'; table < 'p'; table++) {
            script.span(root, "db.query", table - 'a', table - 'a' + 1, "sql", "select * from " + table);
        }
        assertThat(Repeat.in(script.trace())).isEmpty();
    }

    @Test
    void tenThousandLevelsNeedNoStack() {
        long parent = 0;
        for (int i = 0; i < 10_000; i++) {
            parent = script.span(parent, "recurse", i, 20_000 - i);
        }
        Trace trace = script.trace();
        FlameLayout flame = TimeOrder.of(trace);

        assertThat(flame.level(flame.find(parent))).isEqualTo(9_999 * FlameLayout.BOX_LEVELS);
        assertThat(HeaviestFirst.of(script.finish().merged()).size()).isEqualTo(10_000);
        assertThat(new CallTable(script.finish().merged()).lines())
                .containsExactly(new CallTable.Line("recurse", 10_000, 0, 20_000 * MS, 20_000 * MS));
        assertThat(new FlameOverview(flame).box(FlameOverview.COLUMNS / 2, FlameOverview.ROWS - 1))
                .isNotEqualTo(FlameLayout.NONE);
    }

    @Test
    void searchFindsWordsInNamesValuesAndEventsOrTakesAFilter() {
        long root = script.span(0, "checkout", 0, 100);
        script.span(root, "db.query", 0, 5, "sql", "select a = 1 from Orders");
        script.event(script.span(root, "price", 10, 60), "cache.miss", 20);
        FlameLayout flame = TimeOrder.of(script.trace());

        assertThat(found(flame, "QUERY")).containsExactly("db.query");
        assertThat(found(flame, "from orders")).containsExactly("db.query");
        assertThat(found(flame, "\"a = 1\"")).containsExactly("db.query");
        assertThat(found(flame, "miss")).containsExactly("price");
        assertThat(found(flame, "duration > 10ms and not name = checkout")).containsExactly("price");
    }

    @Test
    void controlCharactersFromTheProgramAreShownEscaped() {
        script.span(0, "root", 0, 1, "note", "a\u001b[2J\u202eb\n  c");
        assertThat(TimeOrder.of(script.trace()).item(0).facts().asText()).contains("note = a\\u001b[2J\\u202eb c");
    }

    private static List<String> found(FlameLayout flame, String typed) {
        BoxSet set = FlameSearch.parse(typed).in(flame);
        List<String> names = new ArrayList<>();
        for (int rank = 0; rank < set.size(); rank++) {
            names.add(flame.item(set.get(rank)).name());
        }
        return names;
    }
}
