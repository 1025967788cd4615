package dev.telltale.internal.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class ToolArgumentsTest {
    @Test
    void noValueBecomesAnOption() {
        ToolArguments arguments = new ToolArguments(Map.of("of", "--keep", "where", "-t other", "seconds", 5.0));

        assertThat(arguments.command("of", "profile", ""))
                .containsExactly("profile", "--where=-t other", "--for=5s", "--", "--keep");
    }
}
