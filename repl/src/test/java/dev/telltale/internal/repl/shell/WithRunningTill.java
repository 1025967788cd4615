package dev.telltale.internal.repl.shell;

import dev.telltale.internal.repl.Till;
import dev.telltale.internal.testing.Child;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** One listening program and a launcher, shared by a class's tests. */
abstract class WithRunningTill {
    @TempDir
    static Path directory;

    static Launcher launcher;
    private static Child till;

    @BeforeAll
    static void start() throws Exception {
        launcher = new Launcher(directory).install();
        till = Till.start(directory, "till");
    }

    @AfterAll
    static void stop() {
        till.close();
    }
}
