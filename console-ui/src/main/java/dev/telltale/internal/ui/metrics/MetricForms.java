package dev.telltale.internal.ui.metrics;

import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.request.MetricProtocol;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.Form;
import dev.telltale.internal.ui.widget.OptionsField;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;

/** The forms that define a metric and start a reporter in a running program. */
final class MetricForms {
    private static final List<Choice> TYPES = List.of(
            new Choice("span", "The count, errors and duration of a span.", "shop.db.query"),
            new Choice("counter", "How often an event happens.", "shop.cache.hit"),
            new Choice("sum", "The total of a measurement.", "shop.cache.hit.bytes"),
            new Choice("last_value", "The latest value of a measurement.", "shop.queue.length"),
            new Choice("summary", "The percentiles of a measurement.", "shop.db.query.stop.rows"),
            new Choice("distribution", "A histogram of a measurement.", "shop.db.query.stop.duration"));
    private static final List<Choice> REPORTERS = List.of(
            new Choice("prometheus", "Serves every metric for scraping, on loopback.", "Optional: port=9464"),
            new Choice("statsd", "Sends every metric to a StatsD server.", "Optional: host=localhost port=8125"),
            new Choice("dogstatsd", "As statsd, with Datadog's tags.", "Optional: host=localhost port=8125"),
            new Choice("poller", "Emits the JVM's memory, threads and collections.", "Optional: interval=5s"));

    private record Choice(String name, String description, String example) {
        @Override
        public String toString() {
            return name;
        }
    }

    private MetricForms() {}

    /** @param defined gets the name of the last metric that was made */
    static void define(ViewContext context, ProgramChoice program, Node owner, Consumer<String> defined) {
        Form form = new Form("Define a metric", "Define");
        ComboBox<Choice> type = choice(form, "Type", "metric-type", TYPES);
        TextField source = example(form.field("metric-source", "Of", ""), type);
        TextField tags = form.field("metric-tags", "Tags", "Optional: metadata keys, such as table, status");
        TextField where = form.field("metric-where", "Filter", "Optional: duration > 10ms");
        TextField options = form.field("metric-options", "Options", "Optional: name=db.time unit=ms buckets=1,5,25");
        submit(form, owner, options, (given, keep) -> {
            if (!tags.getText().isBlank()) {
                given.put("tags", String.join(",", OptionsField.words(tags.getText())));
            }
            if (!where.getText().isBlank()) {
                given.put("where", where.getText());
            }
            program.send(
                    MetricProtocol.define(
                            type.getValue().name(), source.getText().strip(), given, keep),
                    reply -> {
                        form.close();
                        List<MetricInfo> made = reply.metrics();
                        defined.accept(
                                made.isEmpty() ? "" : made.get(made.size() - 1).name());
                        if (!reply.warning().isEmpty()) {
                            context.host().tell(reply.warning());
                        }
                    },
                    form::refuse);
        });
    }

    static void report(ViewContext context, ProgramChoice program, Node owner) {
        Form form = new Form("Start a reporter", "Start");
        ComboBox<Choice> kind = choice(form, "Kind", "reporter-kind", REPORTERS);
        TextField options = example(form.field("reporter-options", "Options", ""), kind);
        submit(
                form,
                owner,
                options,
                (given, keep) -> program.send(
                        MetricProtocol.startReporter(kind.getValue().name(), given, keep),
                        reply -> {
                            form.close();
                            context.host()
                                    .tell("Started " + reply.handlerId()
                                            + (reply.address().isEmpty() ? "" : " at " + reply.address())
                                            + ". To stop it, detach it in Handlers.");
                        },
                        form::refuse));
    }

    private static void submit(
            Form form, Node owner, TextField options, BiConsumer<Map<String, String>, Boolean> send) {
        CheckBox keep = new CheckBox("Keep it after this window closes");
        form.row("", keep);
        form.open(owner, () -> {
            try {
                send.accept(new LinkedHashMap<>(OptionsField.parse(options.getText())), keep.isSelected());
            } catch (IllegalArgumentException badOptions) {
                form.refuse(String.valueOf(badOptions.getMessage()));
            }
        });
    }

    private static ComboBox<Choice> choice(Form form, String label, String id, List<Choice> choices) {
        ComboBox<Choice> box = new ComboBox<>();
        box.setId(id);
        box.getItems().addAll(choices);
        box.setValue(choices.get(0));
        Label about = Widgets.paragraph("", "muted");
        about.textProperty().bind(box.valueProperty().map(Choice::description));
        form.row(label, box);
        form.row("", about);
        return box;
    }

    private static TextField example(TextField field, ComboBox<Choice> choice) {
        field.promptTextProperty().bind(choice.valueProperty().map(Choice::example));
        return field;
    }
}
