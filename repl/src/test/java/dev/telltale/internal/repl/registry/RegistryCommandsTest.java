package dev.telltale.internal.repl.registry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.repl.ShopRecordingFixture;
import dev.telltale.internal.repl.Tape;
import org.junit.jupiter.api.Test;

class RegistryCommandsTest extends ShopRecordingFixture {
    @Test
    void markdownListsASpanOnceAndEscapesDescriptions() throws Exception {
        Tape tape = new Tape("docs");
        tape.declareSpan("a.b", "<b>bold</b>\n# *not*", "rows", "one | two");
        use(tape);
        assertThat(run("events", "--markdown").out()).isEqualToNormalizingNewlines("""
                # Events

                ## `a.b`

                \\<b\\>bold\\</b\\> \\# \\*not\\*

                A span, with the events `a.b.start`, `a.b.stop`, `a.b.exception`.

                Source: `com.acme.Shop`

                | Measurement | Type | Description |
                |---|---|---|
                | `rows` |  | one \\| two |
                """);
    }
}
