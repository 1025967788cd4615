package dev.telltale.internal.ui.window;

import dev.telltale.internal.client.discovery.FileFeeds;
import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.recording.RecordingTarget;
import dev.telltale.internal.client.recording.TimeRange;
import dev.telltale.internal.ui.widget.Form;
import dev.telltale.internal.ui.widget.Widgets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import javafx.scene.Node;
import javafx.scene.control.TextField;

/** Changes the programs or files that the window shows. The old ones stay until the new ones have opened. */
final class TargetSwitcher {
    private final MainWindow window;
    private final ProgramDiscovery discovery;

    TargetSwitcher(MainWindow window, ProgramDiscovery discovery) {
        this.window = window;
        this.discovery = discovery;
    }

    void watch(Program program, boolean addToCurrent, boolean watchedAlready) {
        if (watchedAlready && window.context().workspace().feeds().size() == 1) {
            window.leavePicker();
        } else if (window.context().workspace().chooseRestart(program.pid()).isPresent()) {
            window.leavePicker();
        } else if (addToCurrent) {
            Workspace workspace = window.context().workspace();
            window.work(
                    "Connecting to " + program + "…",
                    () -> workspace.add(discovery.target(program)),
                    feed -> window.leavePicker(),
                    window::fail);
        } else {
            replace("Connecting to " + program + "…", () -> List.of(discovery.target(program)));
        }
    }

    /** Several files are shown together, as several programs are. */
    void open(List<Path> files) {
        replace("Opening…", () -> files.stream().map(FileFeeds::target).toList());
    }

    void askForPath(Node owner) {
        Form form = new Form("Watch a socket", "Watch");
        form.add(Widgets.paragraph(
                "For a program in a container or on another machine: mount or forward its socket, and give the path here.",
                "muted"));
        TextField path = form.field("socket-path", "Path", "/tmp/remote.sock");
        form.open(owner, () -> {
            String typed = path.getText().strip();
            if (typed.isEmpty()) {
                form.refuse("Give the socket's path.");
            } else {
                replace(form, () -> List.of(discovery.resolve(typed)));
            }
        });
    }

    /** The open recordings, or an empty list if anything other than a recording is open. */
    List<RecordingTarget> recordings() {
        List<RecordingTarget> recordings = new ArrayList<>();
        for (Feed feed : window.context().workspace().feeds()) {
            if (!(feed.target() instanceof RecordingTarget recording)) {
                return List.of();
            }
            recordings.add(recording);
        }
        return recordings;
    }

    void askForRange(Node owner) {
        List<RecordingTarget> recordings = recordings();
        if (recordings.isEmpty()) {
            window.tell("A time range narrows a recording. Save one, or open one, first.");
            return;
        }
        Form form = new Form("Time range", "Apply");
        form.add(Widgets.paragraph(
                "Every view will show only this part of the recording. Times count from its beginning.", "muted"));
        String[] currentRange = recordings.get(0).range().toString().split("\\.\\.", -1);
        TextField from = form.field("range-from", "From", "10s, or empty for the beginning");
        TextField to = form.field("range-to", "To", "1.5m, or empty for the end");
        from.setText(currentRange[0]);
        to.setText(currentRange[1]);
        form.open(owner, () -> {
            String text = from.getText().strip() + ".." + to.getText().strip();
            replace(form, () -> {
                TimeRange range = TimeRange.parse(text);
                return recordings.stream()
                        .<Target>map(recording -> new RecordingTarget(recording.file(), range))
                        .toList();
            });
        });
    }

    private void replace(String progressText, Callable<List<Target>> targets) {
        window.work(progressText, () -> OpenWorkspace.of(targets.call()), window::show, window::fail);
    }

    private void replace(Form form, Callable<List<Target>> targets) {
        window.work(
                "Opening…",
                () -> OpenWorkspace.of(targets.call()),
                opened -> {
                    form.close();
                    window.show(opened);
                },
                form::refuse);
    }
}
