package dev.telltale.internal.client.summary;

import com.github.vertical_blank.sqlformatter.SqlFormatter;
import com.github.vertical_blank.sqlformatter.core.FormatConfig;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.util.ArrayList;
import java.util.List;

/** Breaks a statement into lines to be read. */
public final class SqlLayout {
    /** A statement of this length reads well on one line. */
    private static final int SHORT_CHARS = 44;

    private static final int MAX_CHARS = 10_000;

    private SqlLayout() {}

    /**
     * The dialect is unknown. If the formatter fails or would change more than white space, as it may inside an unusual
     * literal, the statement keeps its own lines.
     */
    public static List<String> lines(String sql) {
        if (sql.length() > SHORT_CHARS && sql.length() <= MAX_CHARS) {
            try {
                String formatted = SqlFormatter.extend(dialect ->
                                dialect.plusOperators("::", "||", "->", "->>", "!=", "<>", "<=", ">=", "@>", "<@"))
                        .format(
                                sql,
                                FormatConfig.builder()
                                        .indent("  ")
                                        .maxColumnLength(SHORT_CHARS)
                                        .build());
                if (withoutSpace(formatted).equals(withoutSpace(sql))
                        && SqlShape.of(formatted).hash() == SqlShape.of(sql).hash()) {
                    return joinShortClauses(formatted.lines().toList());
                }
            } catch (RuntimeException | StackOverflowError unusual) {
                // It is shown as it came.
            }
        }
        return sql.strip().lines().toList();
    }

    /** The formatter gives each keyword and each column a line. Here they share lines, so that more is in view. */
    private static List<String> joinShortClauses(List<String> lines) {
        List<String> joined = new ArrayList<>();
        String previous = "";
        for (String line : lines) {
            String last = joined.isEmpty() ? "" : joined.get(joined.size() - 1);
            boolean afterKeyword = indent(line) > indent(previous) && previous.matches("[ A-Za-z]+");
            boolean inList = indent(line) == indent(previous) && previous.endsWith(",");
            if ((afterKeyword || inList)
                    && !previous.contains("--")
                    && last.length() + line.strip().length() < SHORT_CHARS) {
                joined.set(joined.size() - 1, last + " " + line.strip());
            } else {
                joined.add(line);
            }
            previous = line;
        }
        return joined;
    }

    private static int indent(String line) {
        return line.length() - line.stripLeading().length();
    }

    private static String withoutSpace(String text) {
        return text.replaceAll("\\s+", "");
    }
}
