package dev.telltale.internal.ui.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class FxStartupTest {
    @Test
    void aMissingDisplayIsNamedBeforeJavaFxIsTried() {
        assertThatThrownBy(() -> FxStartup.requireDisplay(Map.of())).hasMessageContaining("DISPLAY is not set");
        assertThatThrownBy(() -> FxStartup.requireDisplay(Map.of("WAYLAND_DISPLAY", "wayland-0")))
                .hasMessageContaining("XWayland");
    }

    @Test
    void theFailuresOfJavaFxBecomeSentences() {
        assertThat(explain("Unable to open DISPLAY")).contains(":9 does not answer");
        assertThat(explain("Unable to load glass GTK library.")).contains("libgtk-3-0");
        assertThat(explain("No toolkit found")).contains("prism.verbose");
    }

    private static String explain(String reason) {
        return FxStartup.explain(
                        new RuntimeException(new UnsupportedOperationException(reason)), Map.of("DISPLAY", ":9"))
                .getMessage();
    }
}
