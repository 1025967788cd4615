package dev.telltale.internal.client.source;

import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The package and file that a frame names. A frame comes from the program or from a recording, so its text is checked
 * before it becomes part of a path.
 *
 * @param className the binary name, such as {@code com.acme.Cart$Line}
 */
record SourceName(String className, String packageName, String file) {
    private static final Pattern FILE =
            Pattern.compile("[\\p{L}\\p{N}_$][\\p{L}\\p{N}_$.-]{0,200}\\.(java|kt|kts|scala|groovy)");
    private static final Pattern SEGMENT = Pattern.compile("[\\p{L}\\p{N}_$-]+");
    private static final Pattern PACKAGE_LINE = Pattern.compile("^\\s*+package\\s++([^;\\s/{]++)");
    private static final int MAX_CLASS_CHARS = 1_000;

    /** Null if the frame has no file, or one that is not the plain name of a source file. */
    static @Nullable SourceName of(CodeLocation frame) {
        String type = frame.className();
        if (!FILE.matcher(frame.file()).matches()
                || type.length() > MAX_CLASS_CHARS
                || !Arrays.stream(type.split("\\.", -1)).allMatch(SEGMENT.asMatchPredicate())) {
            return null;
        }
        return new SourceName(type, type.substring(0, Math.max(0, type.lastIndexOf('.'))), frame.file());
    }

    /** Such as {@code com/acme/Cart.java}. */
    String path() {
        return packageName.isEmpty() ? file : packageName.replace('.', '/') + "/" + file;
    }

    /** Such as {@code com/acme/Cart$Line.class}. */
    String classFile() {
        return className.replace('.', '/') + ".class";
    }

    boolean isJava() {
        return file.endsWith(".java");
    }

    /** Whether a file with these lines has this package and, in Java, mentions this class. */
    boolean isDeclaredBy(List<String> lines) {
        String simple = className.substring(className.lastIndexOf('.') + 1).split("\\$", -1)[0];
        return declaredPackage(lines).equals(packageName)
                && (!isJava()
                        || file.equals(simple + ".java")
                        || lines.stream().anyMatch(line -> line.contains(simple)));
    }

    private static String declaredPackage(List<String> lines) {
        boolean inComment = false;
        for (String line : lines) {
            int end = line.indexOf("*/");
            boolean header = inComment || line.stripLeading().startsWith("/*");
            inComment = header && end < 0;
            Matcher declaration = PACKAGE_LINE.matcher(header && end >= 0 ? line.substring(end + 2) : line);
            if (!inComment && declaration.find()) {
                return declaration.group(1).replace("`", "");
            }
        }
        return "";
    }
}
