package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.metrics.text.Levels;
import dev.telltale.internal.traced.Tracing;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The level that JsonLog and Webhook see. The tests make the calls that woven code makes. */
class TracedLevelTest {
    private final List<String> seen = new ArrayList<>();

    @BeforeEach
    void attach() {
        Telltale.attach("levels", "levels.**", event -> seen.add(event.name() + " " + Levels.of(event)));
    }

    @AfterEach
    void detach() {
        Telltale.detach("levels");
    }

    @Test
    void oneShotHasItsMethodsLevel() throws Throwable {
        Tracing.returned(null, start("name", "levels.alarm", "level", "ERROR", "oneShot", ""), false);

        assertThat(seen).containsExactly("levels.alarm ERROR");
    }

    @Test
    void spanHasItsMethodsLevelButAFailureIsAnError() throws Throwable {
        Tracing.returned(null, start("name", "levels.chatty", "level", "DEBUG"), false);
        Tracing.threw(new IllegalStateException(), start("name", "levels.chatty", "level", "DEBUG"));

        assertThat(seen)
                .containsExactly(
                        "levels.chatty.start DEBUG",
                        "levels.chatty.stop DEBUG",
                        "levels.chatty.start DEBUG",
                        "levels.chatty.exception ERROR");
    }

    @Test
    void methodsThatShareANameKeepTheirOwnLevels() throws Throwable {
        for (String level : List.of("DEBUG", "WARNING", "DEBUG")) {
            Tracing.returned(null, start("name", "levels.shared", "level", level, "oneShot", ""), false);
        }

        assertThat(seen).containsExactly("levels.shared DEBUG", "levels.shared WARNING", "levels.shared DEBUG");
    }

    private static Object start(String... options) throws Throwable {
        Object site = Tracing.link(MethodHandles.lookup(), "site", MethodType.methodType(Object.class), options)
                .getTarget()
                .invoke();
        return Tracing.start(Tracing.open(site));
    }
}
