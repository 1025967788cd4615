package dev.telltale.internal.ui.handlers;

import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.reply.HandlerKindInfo;
import dev.telltale.internal.client.request.HandlerProtocol;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.widget.Form;
import dev.telltale.internal.ui.widget.OptionsField;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;

/** The form that attaches a handler of a ready-made kind, or of a kind that the program offers. */
final class AttachForm {

    private final ProgramChoice program;
    private final Map<String, HandlerKindInfo> kinds = new LinkedHashMap<>();
    private final Form form = new Form("Attach a handler", "Attach");
    private final ComboBox<String> kind = new ComboBox<>();
    private final TextField id;
    private final TextField patterns;
    private final TextField where;
    private final TextField url = Widgets.field("attach-url", "https://…");
    private final TextField options = Widgets.field("attach-options", "");
    private final CheckBox keep = new CheckBox("Keep it after this window closes");

    private AttachForm(ProgramChoice program, List<HandlerKindInfo> offered) {
        this.program = program;
        Comparator<HandlerKindInfo> loadedFirst = Comparator.comparing(each -> !each.loaded());
        offered.stream().sorted(loadedFirst).forEach(each -> kinds.put(each.name(), each));
        kind.setId("attach-kind");
        kind.getItems().addAll(kinds.keySet());

        Label about = Widgets.paragraph("", "muted");
        form.row("Kind", kind);
        form.row("", about);
        id = form.field("attach-id", "Id", "");
        patterns = form.field("attach-patterns", "Events", "shop.** or shop.db.query.stop; all if empty");
        where = form.field("attach-where", "Filter", "Optional: duration > 10ms");
        Node urlRow = form.row("Address", url);
        Node optionsRow = form.row("Options", options);
        form.row("", keep);
        kind.valueProperty().addListener((value, before, chosen) -> {
            HandlerKindInfo info = kinds.getOrDefault(chosen, new HandlerKindInfo(chosen, "", true));
            about.setText(
                    info.loaded()
                            ? Text.escape(info.description())
                            : "This loads the Telltale agent, which has the handler.");
            id.setPromptText(chosen);
            options.setPromptText("Optional: " + info.exampleOptions());
            options.clear();
            Widgets.showIf(urlRow, chosen.equals("webhook"));
            Widgets.showIf(optionsRow, !info.exampleOptions().isEmpty());
        });
        kind.setValue("count");
    }

    /** @param attached gets the new handler's id and the program's reply */
    static void open(ProgramChoice program, Node owner, BiConsumer<String, List<HandlerRow>> attached) {
        program.send(HandlerProtocol.kinds(), offered -> {
            if (owner.getScene() != null && !Form.isOpenIn(owner.getScene())) {
                AttachForm asking = new AttachForm(program, offered);
                asking.form.open(owner, () -> asking.submit(attached));
            }
        });
    }

    private void submit(BiConsumer<String, List<HandlerRow>> attached) {
        Map<String, String> settings;
        try {
            settings = OptionsField.parse(options.getText());
        } catch (IllegalArgumentException badOptions) {
            form.refuse(String.valueOf(badOptions.getMessage()));
            return;
        }
        if (kind.getValue().equals("webhook")) {
            if (url.getText().isBlank()) {
                form.refuse("A webhook needs an address.");
                return;
            }
            settings.put("url", url.getText().strip());
        }
        String handler = id.getText().isBlank() ? kind.getValue() : id.getText().strip();
        List<String> events = OptionsField.words(patterns.getText());
        program.send(
                HandlerProtocol.attach(
                        handler,
                        events.isEmpty() ? List.of("**") : events,
                        kind.getValue(),
                        where.getText(),
                        settings,
                        keep.isSelected()),
                reply -> {
                    form.close();
                    attached.accept(handler, reply);
                },
                form::refuse);
    }
}
