package dev.telltale.internal.repl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;

class SavedJavaOptionsTest {
    @Test
    void theConsoleTakesOnlyThePropertiesThatConcernIt() {
        Properties properties = new Properties();
        properties.setProperty("prism.order", "sw");

        SavedJavaOptions.copyConsoleProperties(
                Map.of(
                        "TELLTALE_SAVED_JAVA_TOOL_OPTIONS",
                        "-Xms2g -Dtelltale.dir=\"/my sockets\" -Dglass.gtk.uiScale=1 -Djava.util.logging.manager=Own",
                        "TELLTALE_SAVED__JAVA_OPTIONS",
                        "'-Dglass.gtk.uiScale=2' -Dprism.order=es2"),
                properties);

        assertThat(properties)
                .isEqualTo(Map.of("telltale.dir", "/my sockets", "glass.gtk.uiScale", "2", "prism.order", "sw"));
    }
}
