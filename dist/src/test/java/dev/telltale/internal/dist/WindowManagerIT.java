package dev.telltale.internal.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import dev.telltale.internal.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The real window under a real window manager, which the dashboard's own headless tests cannot have. */
@EnabledOnOs(OS.LINUX)
class WindowManagerIT {
    private static final String NAME = "telltale-" + Checkout.VERSION;

    @TempDir
    Path home;

    private String display = "";

    @Test
    void theFirstWindowHasItsFullSizeAndARememberedOneComesBackUnchanged() throws Exception {
        assumeTrue(Tools.areInstalled("Xvfb", "openbox", "xdotool"), "Xvfb, openbox or xdotool is not installed");
        Child server = start("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1600x1000x24");
        try {
            String line = server.awaitLine("");
            while (!line.matches("\\d+")) {
                line = server.awaitLine("");
            }
            display = ":" + line;
            try (Child manager = start("openbox", "--startup", "echo managing")) {
                manager.awaitLine("managing");

                Message first = openAndClose("1320x820");
                assertThat(List.of(first.number("x"), first.number("y"))).containsExactly(140L, 60L);

                String remembered =
                        "{\"format\":1,\"height\":700,\"maximized\":false,\"width\":1100,\"x\":210,\"y\":130}";
                Files.writeString(layoutFile(), remembered);
                assertThat(openAndClose("1100x700").fields())
                        .isEqualTo(Message.parse(remembered).fields());
            }
        } finally {
            // Killing it would leave its socket and lock files behind.
            server.process().toHandle().destroy();
            server.awaitExit();
        }
    }

    /** Returns the layout that the window wrote. */
    private Message openAndClose(String size) throws Exception {
        Path launcher = Checkout.ROOT.resolve("dist/target/" + NAME + "/" + NAME + "/telltale");
        try (Child console = start(launcher.toString(), "ui")) {
            String window = xdotool("search", "--sync", "--onlyvisible", "--name", "Telltale$");
            await().atMost(Child.PATIENCE)
                    .during(Duration.ofSeconds(1))
                    .pollInterval(Duration.ofMillis(250))
                    .untilAsserted(() ->
                            assertThat(xdotool("getwindowgeometry", window)).endsWith(" " + size));
            xdotool("windowactivate", "--sync", window, "key", "ctrl+q");
            assertThat(console.awaitExit()).as(console::output).isZero();
        }
        return Message.parse(Files.readString(layoutFile()));
    }

    private Path layoutFile() {
        return home.resolve("telltale/dashboard.json");
    }

    private String xdotool(String... arguments) throws Exception {
        try (Child tool =
                start(Stream.concat(Stream.of("xdotool"), Stream.of(arguments)).toArray(String[]::new))) {
            assertThat(tool.awaitExit()).as(tool::output).isZero();
            return tool.output();
        }
    }

    private Child start(String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("DISPLAY", display);
        builder.environment().put("JAVA_HOME", Jdk.current().home().toString());
        builder.environment().put("XDG_CONFIG_HOME", home.toString());
        builder.environment().put("XDG_CACHE_HOME", home.toString());
        builder.environment().put("TELLTALE_OPTS", "-Dprism.order=sw -XX:TieredStopAtLevel=1 -Xshare:auto");
        return Child.start(builder, home.resolve("sockets"));
    }
}
