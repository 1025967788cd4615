package dev.telltale.internal.repl.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class LineTest {
    private static final TextLayout LAYOUT = new TextLayout(80, true);

    @Test
    void whatToTypeIsQuotedWhereNoStyleSetsItApart() {
        String text = "`attach a` or `--keep`";
        assertThat(Line.marked(text, Style.PLAIN, new TextLayout(80, true, true)))
                .hasToString("attach a or --keep");
        assertThat(Line.marked(text, Style.PLAIN, new TextLayout(80, true, false)))
                .hasToString("\"attach a\" or --keep");
    }

    @Test
    void wideCharactersTakeTwoColumnsAndAreNeverSplit() {
        assertThat(Line.of("注文e\u0301").width()).isEqualTo(5);
        assertThat(Line.of("注文注文").fit(6, LAYOUT)).hasToString("注文…");
    }

    @Test
    void anAsciiScreenGetsEscapesInPlaceOfQuestionMarks() {
        assertThat(Line.of("é😀").encodable(new TextLayout(80, false))).hasToString("\\u00e9\\ud83d\\ude00");
    }

    @Test
    void wrappingKeepsEveryCharacterAndCuttingNeverOverflows() {
        List<String> pieces = List.of("a", "word", " ", "  ", "注", "😀");
        Random random = new Random(7);
        for (int round = 0; round < 2_000; round++) {
            Line line = new Line();
            random.ints(random.nextInt(60), 0, pieces.size()).forEach(i -> line.add(pieces.get(i), Style.values()[i]));
            int columns = 10 + random.nextInt(30);
            List<Line> wrapped = line.wrap(columns, random.nextInt(14));
            assertThat(wrapped)
                    .allSatisfy(part -> assertThat(Line.of(part.toString()).width())
                            .as(line.toString())
                            .isLessThanOrEqualTo(columns));
            assertThat(wrapped.stream()
                            .map(Line::toString)
                            .collect(Collectors.joining())
                            .replace(" ", ""))
                    .isEqualTo(line.toString().replace(" ", ""));
            assertThat(line.fit(columns, LAYOUT).width()).isLessThanOrEqualTo(columns);
            assertThat(line.fitMiddle(columns, LAYOUT).width()).isLessThanOrEqualTo(columns);
        }
    }

    @Test
    void theLinkOfAFrameIsNeverCutOrBroken() {
        Line line = Line.of("at OwnerController.showEverything(Owner.java:42), and more text");
        for (int columns = 18; columns < line.width(); columns++) {
            List<Line> parts = new ArrayList<>(line.wrap(columns, 2));
            parts.add(line.fit(columns, LAYOUT));
            parts.add(line.fitMiddle(columns, LAYOUT));
            for (Line part : parts) {
                assertThat(part.width()).isLessThanOrEqualTo(columns);
                assertThat(part.toString().replace("(Owner.java:42)", "")).doesNotContain("(", ")");
            }
        }
    }
}
