package dev.telltale.internal.agent.start;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** These options are promised for good. */
class AgentOptionsTest {
    @Test
    void everyDocumentedOptionIsRead() {
        assertThat(AgentOptions.parse("wait,instrument,instrument=http,trace=a.B#c,dir=/a%2Cb+c", true))
                .isEqualTo(new AgentOptions(
                        true, "/a,b+c", true, false, List.of("all", "http"), List.of("a.B#c"), Map.of(), ""));
    }

    @Test
    void anUnknownOptionIsRefusedWithTheKnownOnes() {
        assertThatThrownBy(() -> AgentOptions.parse("pause", true))
                .hasMessageContaining("wait, instrument[=KIND], trace=CLASS#METHOD or dir=DIRECTORY");
    }
}
