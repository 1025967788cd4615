package dev.telltale.internal.weaver.annotation;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a mistake's place in the sources. A class file has no line for a declaration, only for statements. */
public final class SourceLocator {
    private SourceLocator() {}

    /** The mistake with its file's whole path and the line of its method or class, if one of the roots has the file. */
    public static AnnotationError locate(AnnotationError mistake, List<Path> roots) {
        for (Path root : roots) {
            Path file = root.resolve(mistake.file());
            try {
                String source = Files.readString(file, StandardCharsets.ISO_8859_1);
                return new AnnotationError(
                        mistake.className(),
                        mistake.method(),
                        file.toString(),
                        line(mistake, source),
                        mistake.message());
            } catch (IOException notHere) {
                // Another root may have it.
            }
        }
        return mistake;
    }

    /** The last declaration at or above the first statement; without a statement, the first declaration. */
    private static int line(AnnotationError mistake, String source) {
        String simpleName = mistake.className().replaceFirst(".*[.$]", "");
        Matcher declaration = Pattern.compile(
                        mistake.method().isEmpty()
                                ? "\\b(class|interface|enum|record)\\s+" + Pattern.quote(simpleName) + "\\b"
                                : "(?<!\\breturn|-)[\\w>\\]]\\s+" + Pattern.quote(mistake.method()) + "\\s*\\(")
                .matcher(source);
        int found = 0;
        while (declaration.find()) {
            int line = (int) source.substring(0, declaration.end()).lines().count();
            if (mistake.line() == 0) {
                return line;
            }
            found = line <= mistake.line() ? line : found;
        }
        return found > 0 ? found : mistake.line();
    }
}
