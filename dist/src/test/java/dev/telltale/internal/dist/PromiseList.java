package dev.telltale.internal.dist;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One version of promises.txt, which can tell whether a later version only adds to it. */
record PromiseList(List<Row> rows) {
    /** @param subject a command's name, or the text before the arrow */
    record Row(String section, String subject, List<String> words) {}

    static PromiseList parse(String text) {
        List<Row> rows = new ArrayList<>();
        String section = "";
        for (String line : text.lines().toList()) {
            if (line.startsWith("[")) {
                section = line;
            } else if (!line.isBlank() && !line.startsWith("#")) {
                String[] sides = line.split(section.equals("[commands]") ? " " : " -> ", 2);
                rows.add(new Row(section, sides[0], sides.length == 1 ? List.of() : List.of(sides[1].split(" "))));
            }
        }
        return new PromiseList(rows);
    }

    /** Describes each promise of this list that the later one does not keep. */
    List<String> brokenBy(PromiseList later) {
        List<String> broken = new ArrayList<>();
        for (Row row : rows) {
            List<Row> matches = later.rows.stream()
                    .filter(other -> other.section.equals(row.section) && other.subject.equals(row.subject))
                    .toList();
            String place = row.section + " " + row.subject;
            if (matches.isEmpty()) {
                broken.add(place + " is gone");
            }
            for (Row match : matches) {
                Set<String> kept = names(match).collect(Collectors.toSet());
                names(row).filter(name -> !kept.contains(name)).forEach(name -> broken.add(place + " lost " + name));
                if (!acceptsSameArguments(parameters(row), parameters(match))) {
                    broken.add(place + " no longer takes " + parameters(row));
                }
            }
        }
        return broken;
    }

    /** The promised words, with each name of an option such as {@code -cp|--class-path=} as a word of its own. */
    private static Stream<String> names(Row row) {
        return row.words.stream().filter(word -> !isParameter(row, word)).flatMap(word -> {
            String value = word.endsWith("=") ? "=" : "";
            return Stream.of(word.replace("=", "").split("\\|")).map(name -> name + value);
        });
    }

    private static List<String> parameters(Row row) {
        return row.words.stream().filter(word -> isParameter(row, word)).toList();
    }

    private static boolean isParameter(Row row, String word) {
        return row.section.equals("[commands]") && !word.startsWith("-") && !word.startsWith("alias:");
    }

    /** A parameter may get another label, become optional or repeat. A new one must be optional. */
    private static boolean acceptsSameArguments(List<String> before, List<String> after) {
        return fewestArguments(after) <= fewestArguments(before) && mostArguments(after) >= mostArguments(before);
    }

    private static long fewestArguments(List<String> parameters) {
        return parameters.stream().filter(word -> !word.startsWith("[")).count();
    }

    private static int mostArguments(List<String> parameters) {
        return parameters.stream().anyMatch(word -> word.contains("...")) ? Integer.MAX_VALUE : parameters.size();
    }
}
