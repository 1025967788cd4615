package dev.telltale.internal.repl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class TerminalScreenTest {
    @Test
    void onWindowsANoteBesideAProgramIsPlainTextThatDoesNotStartJLine() {
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        PrintStream original = System.err;
        System.setErr(new PrintStream(errors, true, StandardCharsets.UTF_8));
        try {
            TerminalScreen screen = new TerminalScreen(OperatingSystem.WINDOWS, true, true);
            screen.avoidJLine();
            screen.note(Line.of("look at it now", Style.WARNING)
                    .wrap(screen.layout().width(), 0));

            assertThat(screen).extracting("terminal").isNull();
        } finally {
            System.setErr(original);
        }
        assertThat(errors.toString(StandardCharsets.UTF_8).lines()).isEqualTo(List.of("look at it now"));
    }
}
