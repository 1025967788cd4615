package dev.telltale.internal.ui.methods;

import atlantafx.base.controls.ToggleSwitch;
import dev.telltale.internal.client.reply.InstrumentKind;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javafx.geometry.HorizontalDirection;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.HBox;

/** A switch for each kind of ready spans that the agent reports. Until it is loaded, one switch loads it and turns all on. */
final class InstrumentSwitches extends HBox {
    private static final InstrumentKind ALL = new InstrumentKind(
            "all",
            "All",
            "Spans for every library that the agent knows",
            false,
            false,
            false,
            0,
            List.of(),
            List.of(),
            List.of());

    private final ViewContext shell;
    private final ProgramChoice program;
    private final Map<String, ToggleSwitch> switches = new LinkedHashMap<>();
    private List<InstrumentKind> known = List.of();
    private boolean showing;

    InstrumentSwitches(ViewContext shell, ProgramChoice program) {
        this.shell = shell;
        this.program = program;
        getStyleClass().add("bar");
        setId("instruments");
        getChildren().addAll(program.node(), Widgets.label("READY SPANS", "caption"));
        show(List.of());
    }

    void show(List<InstrumentKind> reported) {
        known = reported;
        List<InstrumentKind> kinds = reported.isEmpty() ? List.of(ALL) : reported;
        if (!kinds.stream().map(InstrumentKind::id).toList().equals(List.copyOf(switches.keySet()))) {
            switches.values().forEach(toggle -> toggle.disableProperty().unbind());
            getChildren().removeAll(switches.values());
            switches.clear();
        }
        showing = true;
        for (InstrumentKind kind : kinds) {
            ToggleSwitch toggle = switches.computeIfAbsent(kind.id(), this::addSwitch);
            toggle.setText(Text.escape(kind.label()) + (kind.faults().isEmpty() ? "" : " (fault)"));
            toggle.setAccessibleText(toggle.getText());
            toggle.getTooltip().setText(explanation(kind));
            toggle.setSelected(kind.on());
        }
        showing = false;
    }

    private static String explanation(InstrumentKind kind) {
        List<String> lines = new ArrayList<>(List.of(kind.description()));
        if (kind.libraries().size() > 1) {
            lines.add(String.join(", ", kind.libraries()));
        }
        lines.addAll(kind.faults());
        return lines.stream().map(Text::escape).collect(Collectors.joining("\n"));
    }

    private ToggleSwitch addSwitch(String kind) {
        ToggleSwitch toggle = new ToggleSwitch();
        toggle.setId("instrument-" + kind);
        toggle.setLabelPosition(HorizontalDirection.RIGHT);
        toggle.setTooltip(new Tooltip());
        toggle.setFocusTraversable(true);
        toggle.setOnKeyPressed(key -> {
            if (key.getCode() == KeyCode.SPACE) {
                toggle.fire();
            }
        });
        toggle.disableProperty().bind(program.running().not());
        toggle.selectedProperty().addListener((selected, before, on) -> {
            if (!showing) {
                program.send(AgentProtocol.instrument(List.of(kind), !on, false, false), this::show, refusal -> {
                    show(known);
                    shell.host().fail(refusal);
                });
            }
        });
        getChildren().add(toggle);
        return toggle;
    }
}
