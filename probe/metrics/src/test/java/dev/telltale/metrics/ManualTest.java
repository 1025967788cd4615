package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Manual;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManualTest {
    @ParameterizedTest
    @ValueSource(strings = {"docs/metrics.md", "docs/handlers.md"})
    void theManualsSnippetsCompile(String page, @TempDir Path directory) throws Exception {
        String snippets = String.join("", Manual.javaBlocks(page)).replaceAll("(?m)^import .*", "");
        assertThat(snippets).contains(".start()");

        Manual.compile(directory, """
                import dev.telltale.*;
                import dev.telltale.metrics.*;
                import java.lang.System.Logger.Level;
                import java.nio.file.Path;
                import java.time.Duration;
                import java.util.*;
                abstract class Page {
                    abstract void store(Event event) throws java.io.IOException;
                    abstract String toRow(Event event);
                    abstract void insertAll(List<String> rows) throws java.io.IOException;
                    void run(java.net.URI uri, Queue<String> queue) throws java.io.IOException {
                        %s
                    }
                }""".formatted(snippets)).close();
    }
}
