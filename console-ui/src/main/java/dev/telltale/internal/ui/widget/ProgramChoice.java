package dev.telltale.internal.ui.widget;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.client.request.StateTopic;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.ProgramStatus;
import dev.telltale.internal.ui.view.ViewContext;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the program that a view shows and sends commands to. Its control appears only when there are several
 * programs.
 */
public final class ProgramChoice {

    private final ViewContext context;
    private final ComboBox<String> box = new ComboBox<>();
    private final ReadOnlyBooleanWrapper running = new ReadOnlyBooleanWrapper();
    private List<ProgramStatus.Watched> watched = List.of();

    /** The programs as they were at a pause. A restart creates a run that the paused model does not have. */
    private List<ProgramStatus.Watched> shown = List.of();

    private Runnable onChange = () -> {};
    private boolean updating;

    public ProgramChoice(ViewContext context) {
        this.context = context;
        box.setId("program-choice");
        box.setAccessibleText("Program");
        box.setMaxWidth(200);
        update(context.programStatus().get());
        context.programStatus().addListener((programStatus, before, after) -> update(after));
        box.getSelectionModel().selectedIndexProperty().addListener((index, before, after) -> {
            if (!updating) {
                changed();
            }
        });
    }

    public Node node() {
        return box;
    }

    /** Whether the program can take commands. */
    public ReadOnlyBooleanProperty running() {
        return running.getReadOnlyProperty();
    }

    public @Nullable ProgramRun source() {
        ProgramStatus.Watched chosen = chosenAmong(shown);
        return chosen == null ? null : chosen.source();
    }

    /** Called when another program is chosen, and when the chosen one restarts or stops. */
    public void onChange(Runnable action) {
        onChange = action;
    }

    /** A query for the chosen program's value of a state topic. */
    public <T> Function<ModelReader, T> state(StateTopic<T> topic) {
        return state(chosenAmong(shown), topic);
    }

    /** Chooses the first program whose state topic passes a test. It asks the model, so the choice comes later. */
    public <T> void chooseWhere(StateTopic<T> topic, Predicate<T> test) {
        List<ProgramStatus.Watched> all = shown;
        context.read(
                readings -> all.stream()
                        .filter(each -> test.test(state(each, topic).apply(readings)))
                        .findFirst(),
                found -> found.ifPresent(each -> box.getSelectionModel().select(all.indexOf(each))));
    }

    /** Sends a request in the background. A failure is shown to the user. */
    public <R> void send(ProgramRequest<R> request, Consumer<R> then) {
        send(request, then, context.host()::fail);
    }

    /** A request that changes the program ends a pause, because the pause would hide the result. */
    public <R> void send(ProgramRequest<R> request, Consumer<R> then, Consumer<String> failed) {
        ProgramStatus.Watched chosen = chosen();
        Feed feed = chosen == null ? null : chosen.feed();
        context.background(
                () -> {
                    if (feed == null) {
                        throw new ClientException("No program is connected. Choose one from the menu at the top.");
                    }
                    return feed.send(request);
                },
                reply -> {
                    if (request.changesProgram()) {
                        context.paused().set(false);
                    }
                    then.accept(reply);
                },
                failed);
    }

    private static <T> Function<ModelReader, T> state(ProgramStatus.@Nullable Watched program, StateTopic<T> topic) {
        T none = topic.empty();
        return reader -> program == null ? none : reader.state(topic).getOrDefault(program.source(), none);
    }

    private ProgramStatus.@Nullable Watched chosen() {
        return chosenAmong(watched);
    }

    private ProgramStatus.@Nullable Watched chosenAmong(List<ProgramStatus.Watched> programs) {
        int index = box.getSelectionModel().getSelectedIndex();
        return index < 0 || index >= programs.size() ? null : programs.get(index);
    }

    private void update(ProgramStatus programStatus) {
        ProgramStatus.Watched before = chosen();
        watched = programStatus.watched();
        shown = context.paused().get() && shown.size() == watched.size() ? shown : watched;
        List<String> labels = watched.stream().map(ProgramStatus.Watched::label).toList();
        if (!labels.equals(box.getItems())) {
            int index = Math.max(0, box.getSelectionModel().getSelectedIndex());
            updating = true;
            box.getItems().setAll(labels);
            box.getSelectionModel().clearAndSelect(index);
            updating = false;
        }
        Widgets.showIf(box, watched.size() > 1);
        ProgramStatus.Watched after = chosen();
        if (after != null
                && (before == null || before.source() != after.source() || before.isRunning() != after.isRunning())) {
            changed();
        }
    }

    private void changed() {
        ProgramStatus.Watched chosen = chosen();
        running.set(chosen != null && chosen.isRunning());
        onChange.run();
    }
}
