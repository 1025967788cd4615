package dev.telltale.internal.ui.command;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.repl.Interpreter;
import dev.telltale.internal.repl.command.Completer;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javafx.application.Platform;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** A prompt with history and completion, under the output of its commands. */
public final class CommandPane extends BorderPane implements AutoCloseable {
    private static final int MAX_CANDIDATES = 60;

    private final Transcript transcript = new Transcript();
    private final TextField prompt =
            Widgets.field("command", "Try doctor, tree, top --for 3s or help. Tab completes, and Escape stops.");
    private final Button stop = Widgets.button("Stop", Feather.SQUARE, this::cancel);
    private final List<String> history = new ArrayList<>();
    private final Interpreter interpreter;
    private int recalled;
    private int running;

    /** @param onConnect gets, on a background thread, the workspace that a command has opened */
    public CommandPane(ProgramDiscovery discovery, Consumer<Workspace> onConnect, Runnable hide) {
        interpreter = new Interpreter(discovery, transcript, onConnect);
        setId("command-pane");
        setMinHeight(110);
        prompt.getStyleClass().add("mono");
        prompt.setOnAction(event -> run(prompt.getText().strip()));
        prompt.addEventFilter(KeyEvent.KEY_PRESSED, this::press);
        HBox.setHgrow(prompt, Priority.ALWAYS);
        Widgets.showIf(stop, false);
        HBox bar = Widgets.bar(
                Widgets.label("telltale>", "mono", "accent"),
                prompt,
                stop,
                Widgets.iconButton("Clear the output", Feather.TRASH_2, transcript::clear),
                Widgets.iconButton("Hide the command pane", Feather.CHEVRON_DOWN, hide));
        bar.getStyleClass().add("footer");
        transcript
                .node()
                .setPlaceholder(Widgets.label("The REPL's commands work here, on what this window shows.", "muted"));
        setCenter(transcript.node());
        setBottom(bar);
    }

    /** Sets the workspace for later commands. Null means none. */
    public void use(@Nullable Workspace workspace) {
        interpreter.use(workspace);
    }

    /** For {@code --no-instrument}: no command switches the ready spans on by itself. */
    public void forbidInstrumenting() {
        interpreter.forbidInstrumenting();
    }

    public void cancel() {
        interpreter.cancel();
    }

    public void focus() {
        prompt.requestFocus();
    }

    @Override
    public void close() {
        interpreter.close();
    }

    private void run(String line) {
        if (line.isEmpty()) {
            return;
        }
        history.remove(line);
        history.add(line);
        recalled = history.size();
        prompt.clear();
        // Some commands, such as tail, never end, so a new command stops the running one.
        cancel();
        transcript.scrollToEnd();
        transcript.print(List.of(Line.of("telltale> ", Style.DIM).add(line, Style.COMMAND)));
        Widgets.showIf(stop, ++running > 0);
        interpreter.run(line).whenComplete((status, failure) -> {
            if (failure != null) {
                transcript.print(List.of(Line.of("The command failed: " + failure.getMessage(), Style.ERROR)));
            }
            Platform.runLater(() -> Widgets.showIf(stop, --running > 0));
        });
    }

    private void press(KeyEvent key) {
        boolean interrupt = key.getCode() == KeyCode.ESCAPE
                || (key.getCode() == KeyCode.C
                        && key.isControlDown()
                        && prompt.getSelectedText().isEmpty());
        if (interrupt && running > 0) {
            cancel();
        } else if (key.getCode() == KeyCode.UP || key.getCode() == KeyCode.DOWN) {
            recalled = Math.max(0, Math.min(history.size(), recalled + (key.getCode() == KeyCode.UP ? -1 : 1)));
            prompt.setText(recalled == history.size() ? "" : history.get(recalled));
            prompt.end();
        } else if (key.getCode() == KeyCode.TAB
                && !key.isShiftDown()
                && !prompt.getText().isEmpty()) {
            String typed = prompt.getText(0, prompt.getCaretPosition());
            interpreter.complete(typed).thenAcceptAsync(found -> complete(typed, found), Platform::runLater);
        } else {
            return;
        }
        key.consume();
    }

    private void complete(String typed, Completer.Completions found) {
        List<Completer.Candidate> candidates = found.candidates();
        if (candidates.isEmpty()
                || !prompt.getText(0, prompt.getCaretPosition()).equals(typed)) {
            return;
        }
        String shared = candidates.get(0).text();
        for (Completer.Candidate candidate : candidates) {
            while (!candidate.text().startsWith(shared)) {
                shared = shared.substring(0, shared.length() - 1);
            }
        }
        if (candidates.size() == 1 || shared.length() > typed.length() - found.start()) {
            boolean whole = candidates.size() == 1 && candidates.get(0).isWhole();
            prompt.replaceText(found.start(), typed.length(), whole ? shared + " " : shared);
        } else {
            Line offer = new Line();
            candidates.stream().limit(MAX_CANDIDATES).forEach(each -> offer.add(each.text() + "  ", Style.NAME));
            offer.add(candidates.size() > MAX_CANDIDATES ? "…" : "");
            transcript.print(offer.wrap(transcript.layout().width(), 0));
        }
    }
}
