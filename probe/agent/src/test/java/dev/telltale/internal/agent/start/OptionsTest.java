package dev.telltale.internal.agent.start;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

/** These options are promised for good. */
class OptionsTest {
    @Test
    void everyDocumentedOptionIsRead() {
        assertThat(Options.parse("wait,instrument,instrument=http,trace=a.B#c,dir=/a%2Cb+c", true))
                .isEqualTo(new Options(true, "/a,b+c", true, false, List.of("all", "http"), List.of("a.B#c")));
    }

    @Test
    void anUnknownOptionIsRefusedWithTheKnownOnes() {
        assertThatThrownBy(() -> Options.parse("pause", true))
                .hasMessageContaining("wait, instrument[=KIND], trace=CLASS#METHOD or dir=DIRECTORY");
    }
}
