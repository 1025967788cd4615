package dev.telltale.internal.ui.methods;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.reply.CodeMatches;
import dev.telltale.internal.client.reply.LoadedClass;
import dev.telltale.internal.client.reply.LoadedMethod;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.client.request.TraceOptions;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.StackPane;
import org.kordamp.ikonli.feather.Feather;

/**
 * Finds a class, lists its methods and traces them. It sends no request, and so loads no agent, until the user
 * searches.
 */
final class MethodBrowser extends StackPane {
    private final ViewContext context;
    private final ProgramChoice program;
    private final Runnable onTrace;
    private final TextField search = Widgets.field("class-search", "Class name, or com.acme.*");
    private final Label found = Widgets.label("", "muted");
    private final KeyedTable<LoadedClass> classes = new KeyedTable<>("classes-table", "Classes", LoadedClass::name);
    private final KeyedTable<LoadedMethod> methods =
            new KeyedTable<>("methods-table", "Methods", MethodBrowser::signature);
    private final EmptyState noClasses = new EmptyState(Feather.SEARCH, "", "");
    private final EmptyState noMethods = new EmptyState(Feather.CODE, "", "");
    private final CheckBox arguments = new CheckBox("Arguments");
    private final CheckBox result = new CheckBox("Result");
    private final Button traceOne = Widgets.button("Trace method", Feather.CROSSHAIR, this::traceMethod);
    private final Button traceAll = Widgets.button("Trace class", Feather.LAYERS, this::traceClass);
    private int searches;

    MethodBrowser(ViewContext context, ProgramChoice program, Runnable onTrace) {
        this.context = context;
        this.program = program;
        this.onTrace = onTrace;
        classes.text("Class", 170, row -> simple(row.name()));
        classes.text("Package", 200, row -> row.name().replaceFirst("\\.?[^.]*$", ""))
                .styled(row -> "muted");
        classes.node().setPlaceholder(noClasses);
        classes.onSelect(this::listMethods);
        classes.onOpen(row -> methods.node().requestFocus());
        methods.text("Method", 340, MethodBrowser::signature);
        methods.text("Returns", 130, row -> simple(row.returns())).styled(row -> "muted");
        methods.text("State", 84, row -> row.traced() ? "traced" : "").fixed().styled(row -> Styles.SUCCESS);
        methods.node().setPlaceholder(noMethods);
        methods.onSelect(this::enable);
        methods.onOpen(row -> traceMethod());
        search.setOnAction(event -> search());
        HBox.setHgrow(search, Priority.ALWAYS);
        Button go = Widgets.button("Search", Feather.SEARCH, this::search);
        go.disableProperty().bind(program.running().not());
        search.disableProperty().bind(program.running().not());
        traceOne.getStyleClass().add(Styles.ACCENT);
        arguments.setAccessibleText("Record arguments");
        result.setAccessibleText("Record the result");
        BorderPane left = new BorderPane(classes.node());
        left.setTop(Widgets.bar(search, go));
        BorderPane right = new BorderPane(methods.node());
        right.setTop(Widgets.bar(found, Widgets.spacer(), arguments, result, traceAll, traceOne));
        getChildren().add(RememberedSplit.beside(context.layout(), "methods.split", 0.38, left, right));
        reset();
    }

    void find() {
        search.requestFocus();
    }

    /** Clears the results, which are valid for only one run of one program. */
    void reset() {
        searches++;
        classes.update(List.of());
        found.setText("");
        if (program.running().get()) {
            noClasses.say(
                    "Trace any method, with no restart",
                    "Press Search to list the program's classes. That loads the Telltale agent into it.");
        } else {
            noClasses.say("This needs a running program", "Choose one from the menu at the top.");
        }
        listMethods();
    }

    void listMethods() {
        LoadedClass type = classes.selected();
        if (type == null) {
            methods.update(List.of());
            noMethods.say("No class selected", "Its methods will be listed here.");
        } else if (program.running().get()) {
            program.send(AgentProtocol.methods(type.name(), AgentProtocol.DEFAULT_LIMIT), reply -> {
                if (type.equals(classes.selected())) {
                    noMethods.say("Nothing to trace", "This class has no method with a body. Choose another.");
                    methods.update(reply.found().stream()
                            .sorted(Comparator.comparing(row -> row.name().equals("new")))
                            .toList());
                    methods.selectFirstIfNone();
                    enable();
                }
            });
        }
        enable();
    }

    private void search() {
        int mine = ++searches;
        noClasses.say("Searching…", "The first search takes a moment, while the agent loads.");
        program.send(
                AgentProtocol.classes(search.getText().strip(), AgentProtocol.DEFAULT_LIMIT),
                reply -> {
                    if (mine == searches) {
                        showClasses(reply);
                    }
                },
                refusal -> {
                    classes.update(List.of());
                    noClasses.say("The search failed", Text.escape(refusal));
                    listMethods();
                });
    }

    private void showClasses(CodeMatches<LoadedClass> reply) {
        List<LoadedClass> rows = reply.found();
        List<String> near = reply.suggestions();
        noClasses.say(
                "No loaded class matches",
                near.isEmpty()
                        ? "A class is listed once the program has used it. Try a shorter part of its name."
                        : Text.escape("Did you mean " + String.join(", ", near) + "?"));
        found.setText((rows.size() < reply.total() ? "First " + DisplayFormats.count(rows.size()) + " of " : "")
                + DisplayFormats.count(reply.total(), "class"));
        classes.update(rows);
        classes.selectFirstIfNone();
        if (rows.isEmpty()) {
            listMethods();
        }
    }

    private void enable() {
        traceOne.setDisable(methods.selected() == null);
        traceAll.setDisable(classes.selected() == null);
    }

    private void traceMethod() {
        LoadedMethod method = methods.selected();
        if (method != null) {
            trace(method.target());
        }
    }

    private void traceClass() {
        LoadedClass type = classes.selected();
        if (type != null) {
            trace(type.name() + "#*");
        }
    }

    private void trace(String target) {
        TraceOptions options = new TraceOptions(arguments.isSelected(), result.isSelected(), "", 0, false, false);
        program.send(AgentProtocol.trace(List.of(target), options), reply -> {
            context.host()
                    .tell("Tracing " + DisplayFormats.count(reply.methods(), "method")
                            + ". Calls will appear in Live and Spans.");
            onTrace.run();
        });
    }

    private static String signature(LoadedMethod method) {
        return method.name()
                + method.parameters().stream().map(MethodBrowser::simple).collect(Collectors.joining(", ", "(", ")"));
    }

    private static String simple(String type) {
        return type.substring(type.lastIndexOf('.') + 1);
    }
}
