package dev.telltale.internal.protocol.sql;

import dev.telltale.internal.protocol.sql.SqlShape.Action;
import dev.telltale.internal.protocol.sql.SqlToken.Category;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/** Reduces the tokens of one statement to its shape. A list keeps one of its alike items, and VALUES its first row. */
final class SqlShapeBuilder {
    private static final Set<String> WRITES = Set.of("insert", "update", "delete", "merge", "replace", "upsert");
    private static final long FNV_OFFSET = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;

    private final List<SqlToken> tokens = new ArrayList<>();
    private final Deque<Bracket> open = new ArrayDeque<>();
    private Action action = Action.OTHER;
    /** The number of tokens just after the first row of the latest VALUES. */
    private int firstRowEnd = -1;

    private int rowsSoFar;
    private int rows;
    private int listItems;
    private int listHash;

    private enum Role {
        PLAIN,
        LIST,
        FIRST_ROW,
        LATER_ROW
    }

    /** A bracket that is not closed yet. Positions are indexes of tokens. */
    private static final class Bracket {
        Role role;
        int itemStart;
        int previousStart = -1;
        int items;
        int literalHash;
        boolean hasParameter;
        /** For a later row, where the first row ended. */
        int cutAt;

        Bracket(Role role, int itemStart) {
            this.role = role;
            this.itemStart = itemStart;
        }
    }

    SqlShape build(SqlTokenizer tokenizer) {
        for (SqlToken token = tokenizer.next(); token != null; token = tokenizer.next()) {
            if (token.isValue()) {
                noteValue(token, tokenizer);
                SqlLiterals.addValue(tokens, token);
            } else if (SqlLiterals.isConstant(tokens, token)) {
                tokens.add(SqlToken.value(Category.NUMBER, token.spaced()));
            } else if (!SqlLiterals.absorbs(tokens, token)) {
                add(token);
            }
        }
        // Text that was cut may end inside a list.
        while (!open.isEmpty()) {
            end(open.pop());
        }
        while (SqlLiterals.endsWith(tokens, ";")) {
            tokens.remove(tokens.size() - 1);
        }
        return shape();
    }

    private void add(SqlToken token) {
        Bracket inner = open.peek();
        if (token.is("(") || token.is("[")) {
            Bracket bracket = new Bracket(roleOf(token), tokens.size() + 1);
            bracket.cutAt = firstRowEnd;
            open.push(bracket);
        } else if (inner != null && (token.is(")") || token.is("]"))) {
            end(open.pop());
            if (inner.role == Role.LATER_ROW) {
                return;
            } else if (inner.role == Role.FIRST_ROW) {
                firstRowEnd = tokens.size() + 1;
            }
        } else if (inner != null && inner.role == Role.LIST && token.is(",")) {
            endItem(inner);
            inner.itemStart = tokens.size() + 1;
        } else if (token.is("select") || WRITES.contains(token.key())) {
            if (inner != null && inner.role == Role.LIST && inner.itemStart == tokens.size()) {
                inner.role = Role.PLAIN;
            } else if (action == Action.OTHER && (inner == null || inner.itemStart == 1)) {
                action = token.is("select") ? Action.READ : Action.WRITE;
            }
        }
        tokens.add(token);
    }

    private Role roleOf(SqlToken bracket) {
        if (bracket.is("[") || SqlLiterals.endsWith(tokens, "in")) {
            return Role.LIST;
        } else if (SqlLiterals.endsWith(tokens, "values", "row")
                || ((SqlLiterals.endsWith(tokens, "values") || SqlLiterals.endsWith(tokens, "value"))
                        && !SqlLiterals.endsWith(tokens, "=", "values"))) {
            return Role.FIRST_ROW;
        }
        boolean followsRow = (tokens.size() == firstRowEnd + 1 && SqlLiterals.endsWith(tokens, ")", ","))
                || (tokens.size() == firstRowEnd + 2 && SqlLiterals.endsWith(tokens, ")", ",", "row"));
        return followsRow ? Role.LATER_ROW : Role.PLAIN;
    }

    private void end(Bracket bracket) {
        Bracket outer = open.peek();
        if (outer != null) {
            outer.literalHash = outer.literalHash * 31 + bracket.literalHash;
            outer.hasParameter |= bracket.hasParameter;
        }
        if (bracket.role == Role.LIST) {
            endItem(bracket);
            noteList(bracket.items, bracket.hasParameter ? 0 : bracket.literalHash);
        } else if (bracket.role != Role.PLAIN) {
            rowsSoFar = bracket.role == Role.FIRST_ROW ? 1 : rowsSoFar + 1;
            rows = Math.max(rows, rowsSoFar);
            if (bracket.role == Role.LATER_ROW) {
                cut(bracket.cutAt);
                firstRowEnd = bracket.cutAt;
            }
        }
    }

    /** Drops the item that has just ended, with its comma, if it is like the one before. */
    private void endItem(Bracket list) {
        list.items++;
        int length = tokens.size() - list.itemStart;
        boolean alike = list.previousStart >= 0 && length == list.itemStart - 1 - list.previousStart;
        for (int i = 0; alike && i < length; i++) {
            alike = tokens.get(list.previousStart + i)
                    .is(tokens.get(list.itemStart + i).key());
        }
        if (alike) {
            cut(list.itemStart - 1);
        } else {
            list.previousStart = list.itemStart;
        }
    }

    private void noteValue(SqlToken value, SqlTokenizer tokenizer) {
        Bracket inner = open.peek();
        if (inner == null) {
            return;
        }
        boolean bound = value.category() == Category.PARAMETER;
        String source = bound ? "" : tokenizer.source();
        inner.hasParameter |= bound;
        inner.literalHash = inner.literalHash * 31 + source.hashCode();
        if (SqlLiterals.endsWith(tokens, "any", "(") || SqlLiterals.endsWith(tokens, "unnest", "(")) {
            int commas = source.length() - source.replace(",", "").length();
            noteList(bound ? SqlShape.BOUND_ARRAY : commas + 1, source.hashCode());
        }
    }

    private void noteList(int items, int hash) {
        if (items > listItems) {
            listItems = items;
            listHash = hash;
        }
    }

    private void cut(int size) {
        tokens.subList(Math.min(size, tokens.size()), tokens.size()).clear();
    }

    private SqlShape shape() {
        StringBuilder text = new StringBuilder();
        long hash = FNV_OFFSET;
        for (SqlToken token : tokens) {
            if (text.length() <= SqlShape.MAX_TEXT) {
                text.append(token.spaced() && !text.isEmpty() ? " " : "").append(token.text());
            }
            for (int i = 0; i < token.key().length(); i++) {
                hash = (hash ^ token.key().charAt(i)) * FNV_PRIME;
            }
            hash = (hash ^ ' ') * FNV_PRIME;
        }
        if (text.length() > SqlShape.MAX_TEXT) {
            text.setLength(SqlShape.MAX_TEXT - (Character.isLowSurrogate(text.charAt(SqlShape.MAX_TEXT)) ? 1 : 0));
            text.append("...");
        }
        return new SqlShape(text.toString(), hash, action, rows, listItems, listHash);
    }
}
