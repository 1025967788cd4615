package dev.telltale.internal.protocol.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.sql.SqlShape.Action;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SqlShapeTest {
    private static final List<String> VALUES = List.of(
            "7",
            "-7",
            "+ 7",
            "- -7",
            "1.5",
            ".5",
            "5.",
            "1e-9",
            "-2.5E+3",
            "0xFF",
            "0b01",
            "1_000",
            "10L",
            "'a'",
            "''",
            "'it''s'",
            "'it\\'s'",
            "'a\\'b\\'c'",
            "'C:\\'",
            "'-- /* ?'",
            "N'é'",
            "E'\\''",
            "x'0f'",
            "B'01'",
            "U&'\\0041'",
            "_utf8mb4'a'",
            "q'[it's]'",
            "$$it's$$",
            "$a$ $$ $a$",
            "'a'\n'b'",
            "TRUE",
            "false",
            "NULL",
            "DATE '2020-01-01'",
            "timestamp with time zone '2020-01-01 00:00Z'",
            "{ts '2020-01-01 00:00:00'}",
            "'1'::int",
            "?",
            "?12",
            "$3",
            ":id",
            ":1",
            "@p0");

    @Test
    void everySpellingOfAValueHasOneShape() {
        for (String value : VALUES) {
            assertThat(text("select a from t where b = " + value + " and c in (" + value + ", 1)"))
                    .as(value)
                    .isEqualTo("select a from t where b = ? and c in (?)");
        }
    }

    @Test
    void commentsCaseAndSpaceDoNotCount() {
        assertThat(List.of(
                        "SELECT a\n\tFROM t WHERE b=2;",
                        "/* it's 1 */ select a from t where b = 1 /*traceparent='00-1'*/",
                        "select a -- it's\nfrom t # why\r\nwhere b = 1 // end",
                        "select /* a /* nested */ b */ a from t where b = 1",
                        "select /* not /* nested */ a from t where b = 1"))
                .allSatisfy(sql -> assertThat(hash(sql)).isEqualTo(hash("select a from t where b = 1")));
    }

    @Test
    void namesAndOperatorsCount() {
        assertThat(List.of(
                                "select a from t1",
                                "select a from t2",
                                "select a from \"t 1\"",
                                "select a from \"t 2\"",
                                "select a from `1`",
                                "select a from `2`",
                                "select a from [t 1]",
                                "select a from [t 2]",
                                "select a from #t1",
                                "select a from #t2",
                                "select a - 1",
                                "select a + 1",
                                "select (a) - 1",
                                "select (a) + 1",
                                "select a is null",
                                "select a is true",
                                "select @@version",
                                "select @@port",
                                "select a::int",
                                "select a::text")
                        .stream()
                        .map(SqlShapeTest::hash))
                .doesNotHaveDuplicates();
    }

    @Test
    void listsOfAnyLengthAreOneItemAndAreCounted() {
        assertThat(SqlShape.of("select 1 where a in (" + "?, ".repeat(499) + "?)"))
                .extracting(SqlShape::text, SqlShape::listItems, SqlShape::listHash)
                .containsExactly("select ? where a in (?)", 500, 0);
        assertThat(text("where (a, b) in ((1, 2), (3, -4))")).isEqualTo("where (a, b) in ((?, ?))");
        assertThat(text("where a = any(ARRAY[true, false])")).isEqualTo("where a = any(ARRAY[?])");
        assertThat(text("where a in (select b, b from t)")).isEqualTo("where a in (select b, b from t)");
        assertThat(SqlShape.of("where a = any('{1,2,3}')").listItems()).isEqualTo(3);
        assertThat(SqlShape.of("where a = any(?)").listItems()).isEqualTo(SqlShape.BOUND_ARRAY);
    }

    @Test
    void valuesKeepsItsFirstRowAndCountsTheRest() {
        assertThat(SqlShape.of("insert into t (a, b) values (1, now()), (2, default), (3, null) returning a"))
                .extracting(SqlShape::text, SqlShape::rows)
                .containsExactly("insert into t (a, b) values (?, now()) returning a", 3);
    }

    @Test
    void theActionIsThatOfTheMainStatement() {
        assertThat(List.of(
                                "(select 1) union (select 2)",
                                "select a from t for update",
                                "with x as (select 1) delete from t",
                                "insert into t select 1",
                                "call f(1)")
                        .stream()
                        .map(sql -> SqlShape.of(sql).action()))
                .containsExactly(Action.READ, Action.READ, Action.WRITE, Action.WRITE, Action.OTHER);
    }

    @Test
    void aDigestTellsApartStatementsThatDifferOnlyAtTheEnd() {
        String start = "select " + "name, ".repeat(1_000);
        SqlShape shape = SqlShape.of(start + "a");

        assertThat(SqlShape.of(start + "b").withDigest(shape.digest())).isEqualTo(shape);
        assertThat(hash(start + "b")).isNotEqualTo(shape.hash());
        assertThat(shape.withDigest("a-b-c-d-e")).isNull();
    }

    @Test
    void deepOrUnclosedTextNeedsNoStack() {
        for (String part : List.of("(", "in (", "/*", "$a", "[a", "- ", "values (1),(", "'\\")) {
            assertThat(text(part.repeat(100_000)).length()).isLessThanOrEqualTo(SqlShape.MAX_TEXT + 3);
        }
    }

    @Test
    void anyMixOfTokensHasAShape() {
        List<String> parts =
                List.of("(", ")", "[", "]", ",", " in", " values", " row", "-", "1", "'", "::", "a", "{d", "}");
        Random random = new Random(1);
        for (int run = 0; run < 20_000; run++) {
            StringBuilder sql = new StringBuilder();
            random.ints(20, 0, parts.size()).forEach(i -> sql.append(parts.get(i)));
            assertThat(text(sql.toString()).length()).isLessThanOrEqualTo(sql.length());
        }
    }

    private static String text(String sql) {
        return SqlShape.of(sql).text();
    }

    private static long hash(String sql) {
        return SqlShape.of(sql).hash();
    }
}
