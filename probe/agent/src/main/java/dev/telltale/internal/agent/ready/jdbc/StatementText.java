package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.value.SqlStatements;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Finds the text of a statement that was prepared before the agent came. JDBC has no method for it, and a driver's
 * {@code toString} shows the bound values, so it is read from fields with the names that drivers and pools tend to use.
 */
final class StatementText {

    private static final int MAX_OBJECTS = 16;
    private static final Set<String> TEXTS = Set.of("sql", "originalsql", "nativesql", "usersql", "statementtext");
    private static final Set<String> HOLDERS = Set.of(
            "delegate",
            "statement",
            "stmt",
            "inner",
            "command",
            "query",
            "preparedquery",
            "nativequery",
            "preparedstatement",
            "sqlobject");

    private StatementText() {}

    static String of(Object statement) {
        List<Object> objects = new ArrayList<>(List.of(statement));
        try {
            for (int i = 0; i < objects.size() && i < MAX_OBJECTS; i++) {
                for (Class<?> type = objects.get(i).getClass(); type != null; type = type.getSuperclass()) {
                    for (Field field : type.getDeclaredFields()) {
                        String name = field.getName().toLowerCase(Locale.ROOT);
                        boolean wanted = (TEXTS.contains(name) || HOLDERS.contains(name))
                                && !Modifier.isStatic(field.getModifiers());
                        Object value = wanted && field.trySetAccessible() ? field.get(objects.get(i)) : null;
                        if (value instanceof String text && TEXTS.contains(name)) {
                            return text;
                        } else if (value != null) {
                            objects.add(value);
                        }
                    }
                }
            }
        } catch (IllegalAccessException | LinkageError unreadable) {
            // The query is still timed.
        }
        return SqlStatements.UNKNOWN_TEXT;
    }
}
