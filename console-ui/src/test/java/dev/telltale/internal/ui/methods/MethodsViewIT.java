package dev.telltale.internal.ui.methods;

import static org.assertj.core.api.Assertions.assertThat;

import atlantafx.base.controls.ToggleSwitch;
import com.acme.till.Till;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import dev.telltale.internal.ui.window.WindowTest;
import java.nio.file.Path;
import java.util.List;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;

/** The real agent, loaded into a JVM that has no Telltale code. */
class MethodsViewIT extends WindowTest {
    private Child till;

    @Override
    protected List<Target> targets() throws Exception {
        Path classes = Path.of(
                Till.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        till = Child.start(
                new ProcessBuilder(
                        Jdk.current().java().toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classes.toString(),
                        Till.class.getName()),
                SOCKETS);
        till.awaitLine("ready");
        return List.of(new ProgramDiscovery(SOCKETS).resolve(String.valueOf(till.pid())));
    }

    @Override
    public void stop() {
        super.stop();
        till.close();
    }

    @Test
    void aMethodIsFoundTracedAndUntracedAndReadySpansAreSwitched() throws Exception {
        click("#tab-methods");
        fill("#class-search", "Tilll");
        push(KeyCode.ENTER);
        expect("#classes-table", "No loaded class matches", "Did you mean");
        fill("#class-search", "till");
        push(KeyCode.ENTER);
        click("total(int, int)");
        click("Result");
        click("Trace method");
        expect("#methods-table", "traced");
        till.send("");
        eventually(() -> assertThat(rows("#traced-table"))
                .singleElement()
                .satisfies(row -> assertThat(row).endsWith("with result", "1", "1")));

        click("Show traces");
        expect("#content", "com.acme.till.Till.total", "42");
        click("#tab-methods");
        click("Untrace");
        expect("#traced-table", "Nothing is traced");
        eventually(() -> assertThat(texts("#methods-table")).doesNotContain("traced"));

        ToggleSwitch jdbc = (ToggleSwitch) await("#instrument-jdbc");
        click("#instrument-jdbc .thumb");
        awaitInstruments(List.of("jdbc", "async"));
        interact(jdbc::requestFocus);
        push(KeyCode.SPACE);
        awaitInstruments(List.of());
    }

    private void awaitInstruments(List<String> on) {
        eventually(() -> assertThat(opened.workspace().model().state("agent").values().stream()
                        .flatMap(state -> state.object("value").objects("instruments").stream())
                        .filter(instrument -> instrument.flag("on"))
                        .map(instrument -> instrument.text("kind")))
                .containsExactlyElementsOf(on));
    }
}
