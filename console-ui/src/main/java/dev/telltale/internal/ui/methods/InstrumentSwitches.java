package dev.telltale.internal.ui.methods;

import atlantafx.base.controls.ToggleSwitch;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javafx.geometry.HorizontalDirection;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.HBox;

/** A switch for each kind of ready instrumentation. They are there before the agent is, since using one loads it. */
final class InstrumentSwitches extends HBox {
    private final ViewContext shell;
    private final ProgramChoice program;
    private final Map<String, ToggleSwitch> switches = new LinkedHashMap<>();
    private List<Message> known = List.of();
    private boolean showing;

    InstrumentSwitches(ViewContext shell, ProgramChoice program) {
        this.shell = shell;
        this.program = program;
        getStyleClass().add("bar");
        setId("instruments");
        getChildren().addAll(program.node(), Widgets.label("READY SPANS", "caption"));
        add("http", "HTTP server");
        add("jdbc", "JDBC");
        add("client", "HTTP client");
        add("spring", "Spring");
        add("jvm", "JVM events");
    }

    void show(List<Message> instruments) {
        known = instruments;
        showing = true;
        switches.forEach((kind, toggle) -> {
            Message state = instruments.stream()
                    .filter(instrument -> instrument.text("kind").equals(kind))
                    .findFirst()
                    .orElse(Message.of(null));
            toggle.setSelected(state.flag("on"));
            if (state.has("description") && toggle.getTooltip() == null) {
                toggle.setTooltip(new Tooltip(Text.escape(state.text("description"))));
            }
        });
        showing = false;
    }

    private void add(String kind, String label) {
        ToggleSwitch toggle = new ToggleSwitch(label);
        toggle.setId("instrument-" + kind);
        toggle.setLabelPosition(HorizontalDirection.RIGHT);
        toggle.setAccessibleText(label);
        toggle.setFocusTraversable(true);
        toggle.setOnKeyPressed(key -> {
            if (key.getCode() == KeyCode.SPACE) {
                toggle.fire();
            }
        });
        toggle.disableProperty().bind(program.running().not());
        toggle.selectedProperty().addListener((selected, before, on) -> {
            if (!showing) {
                program.call(
                        "instrument",
                        Map.of("kinds", List.of(kind), "off", !on),
                        reply -> show(reply.objects("instruments")),
                        refusal -> {
                            show(known);
                            shell.host().fail(refusal);
                        });
            }
        });
        switches.put(kind, toggle);
        getChildren().add(toggle);
    }
}
