package dev.telltale.internal.testing;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;

/** The Java examples in the docs, for tests that compile and run them. */
public final class Manual {
    private static final Pattern JAVA_BLOCK = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);

    private Manual() {}

    /** @param page such as {@code docs/library.md} */
    public static List<String> javaBlocks(String page) throws IOException {
        return JAVA_BLOCK
                .matcher(Files.readString(Path.of(System.getProperty("telltale.root"), page)))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** Compiles classes of the unnamed package against the test's class path, and fails with the compiler's messages. */
    public static URLClassLoader compile(Path directory, String source) throws IOException {
        Path file = Files.writeString(directory.resolve("Snippets.java"), source);
        StringWriter messages = new StringWriter();
        PrintWriter out = new PrintWriter(messages);
        String classPath = System.getProperty("java.class.path");
        if (ToolProvider.findFirst("javac").orElseThrow().run(out, out, "-proc:none", "-cp", classPath, file.toString())
                != 0) {
            throw new AssertionError(messages.toString());
        }
        return new URLClassLoader(new URL[] {directory.toUri().toURL()});
    }
}
