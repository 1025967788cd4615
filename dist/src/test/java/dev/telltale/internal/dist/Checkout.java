package dev.telltale.internal.dist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The files of the checkout under test. */
final class Checkout {
    static final Path ROOT = Path.of(System.getProperty("telltale.root"));
    static final String VERSION = System.getProperty("telltale.version");

    private Checkout() {}

    static Path jar(String module, String artifact) {
        return ROOT.resolve(module).resolve("target").resolve("telltale-" + artifact + "-" + VERSION + ".jar");
    }

    static List<String> javaBlocks(String page) throws IOException {
        return Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(ROOT.resolve(page)))
                .results()
                .map(block -> block.group(1))
                .toList();
    }
}
