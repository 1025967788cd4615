package dev.telltale.internal.repl;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands on a recording, which is that of a small shop unless the test chooses another. */
public abstract class ShopRecordingFixture {
    @TempDir
    protected Path directory;

    protected String file;

    @BeforeEach
    protected void recordShop() throws IOException {
        use(Tape.shop());
    }

    protected void use(Tape tape) throws IOException {
        file = tape.save(directory.resolve("run.ttr"));
    }

    protected Run run(String... arguments) {
        List<String> all = new ArrayList<>(List.of("-t", file));
        all.addAll(List.of(arguments));
        return Run.of(directory, all.toArray(String[]::new));
    }
}
