package dev.telltale.opentelemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Manual;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    @Test
    void theManualsSnippetsCompile(@TempDir Path directory) throws Exception {
        List<String> blocks = Manual.javaBlocks("docs/bridges.md");
        // The first is Micrometer's, which its own module tries.
        String snippets = String.join("", blocks.subList(1, blocks.size()));
        assertThat(snippets).contains("OpenTelemetryBridge");

        Manual.compile(directory, """
                import dev.telltale.*;
                import dev.telltale.opentelemetry.*;
                import io.opentelemetry.exporter.otlp.http.trace.*;
                import io.opentelemetry.sdk.trace.*;
                import io.opentelemetry.sdk.trace.export.*;
                class Page {
                    void run(String collector) {
                        %s
                    }
                }""".formatted(snippets)).close();
    }
}
