package dev.telltale.internal.dist;

import java.nio.file.Path;

/** The files of the checkout under test. */
final class Checkout {
    static final Path ROOT = Path.of(System.getProperty("telltale.root"));
    static final String VERSION = System.getProperty("telltale.version");

    private Checkout() {}

    static Path jar(String module, String artifact) {
        return ROOT.resolve(module).resolve("target").resolve("telltale-" + artifact + "-" + VERSION + ".jar");
    }
}
