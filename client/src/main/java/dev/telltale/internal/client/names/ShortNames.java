package dev.telltale.internal.client.names;

import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/**
 * Shortens the names of Java methods for display: {@code com.acme.web.OwnerController.show} becomes {@code
 * OwnerController.show}. Where two names would become the same, each keeps as much of its package as tells them apart.
 * Any other text, such as {@code shop.cart.add}, a route or a statement, stays whole. It is immutable.
 */
public final class ShortNames {
    /** Knows of no clash. */
    public static final ShortNames NONE = new ShortNames(Map.of());

    private static final List<String> ENDINGS = List.of(Names.START, Names.STOP, Names.EXCEPTION);

    /** Only the names that clash. */
    private final Map<String, String> lengthened;

    private ShortNames(Map<String, String> lengthened) {
        this.lengthened = lengthened;
    }

    /** For names that are shown together, as in one table or one tree. */
    public static ShortNames among(Collection<String> fullNames) {
        Map<String, List<String>> byShortest = new HashMap<>();
        for (String name : new HashSet<>(fullNames)) {
            byShortest.computeIfAbsent(alone(name), key -> new ArrayList<>(1)).add(name);
        }
        Map<String, String> lengthened = new HashMap<>();
        for (List<String> clashing : byShortest.values()) {
            if (clashing.size() > 1) {
                lengthen(clashing, lengthened);
            }
        }
        return new ShortNames(lengthened);
    }

    /** For a name that is shown without others. */
    public static String alone(String fullName) {
        return fullName.substring(packageLength(fullName));
    }

    /** Whether a pattern matches a name or one of its short forms, so that users can type what they see. */
    public static boolean matches(NamePattern pattern, String fullName) {
        if (pattern.matches(fullName)) {
            return true;
        }
        // A pattern that names no class, such as *.*, is not meant for a short form.
        String text = pattern.toString();
        return !text.startsWith("*")
                && text.chars().anyMatch(Character::isUpperCase)
                && forms(fullName).stream().anyMatch(pattern::matches);
    }

    /** The name as users see it. */
    public String of(String fullName) {
        String longer = lengthened.get(fullName);
        return longer != null ? longer : alone(fullName);
    }

    /** Such as {@code Cart.total}. A frame is always a method, however its class is spelled. */
    public String method(CodeLocation frame) {
        return lengthened.getOrDefault(frame.qualifiedMethod(), frame.shortMethod());
    }

    /** Such as {@code Cart.total(Cart.java:42)}, which IDEs turn into a link. */
    public String frame(CodeLocation frame) {
        return method(frame)
                + frame.toString().substring(frame.qualifiedMethod().length());
    }

    private static void lengthen(List<String> clashing, Map<String, String> lengthened) {
        Map<String, Integer> uses = new HashMap<>();
        clashing.forEach(name -> forms(name).forEach(form -> uses.merge(form, 1, Integer::sum)));
        for (String name : clashing) {
            lengthened.put(
                    name,
                    forms(name).stream()
                            .filter(form -> uses.getOrDefault(form, 0) == 1)
                            .findFirst()
                            .orElse(name));
        }
    }

    /** From the shortest form to the full name. */
    private static List<String> forms(String name) {
        List<String> forms = new ArrayList<>();
        for (int from = packageLength(name); from > 0; from = name.lastIndexOf('.', from - 2) + 1) {
            forms.add(name.substring(from));
        }
        forms.add(name);
        return forms;
    }

    /** With the last dot. It is 0 unless the name is a package, a class and a method, or an event of such a span. */
    private static int packageLength(String name) {
        int start = 0;
        int packages = 0;
        while (start < name.length() && !startsClass(name, start)) {
            int dot = name.indexOf('.', start);
            if (dot < 0 || !isIdentifier(name.substring(start, dot))) {
                return 0;
            }
            start = dot + 1;
            packages++;
        }
        int method = start;
        for (int dot = name.indexOf('.', method);
                dot >= 0 && startsClass(name, method) && isIdentifier(name.substring(method, dot));
                dot = name.indexOf('.', method)) {
            method = dot + 1;
        }
        int end = name.indexOf('.', method);
        if (method == start || method == name.length() || (end >= 0 && !ENDINGS.contains(name.substring(end)))) {
            return 0;
        }
        // In a name such as http.GET.orders, the capitals are no class.
        boolean word = packages == 1 && name.substring(start, method).chars().noneMatch(Character::isLowerCase);
        return word ? 0 : start;
    }

    private static boolean startsClass(String name, int index) {
        return index < name.length() && (Character.isUpperCase(name.charAt(index)) || name.charAt(index) == '$');
    }

    private static boolean isIdentifier(String text) {
        return !text.isEmpty() && text.codePoints().allMatch(Character::isJavaIdentifierPart);
    }
}
