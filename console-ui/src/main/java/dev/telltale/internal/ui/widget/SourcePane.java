package dev.telltale.internal.ui.widget;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.source.EditorLauncher;
import dev.telltale.internal.client.source.SourceFinder;
import dev.telltale.internal.client.source.SourceLookup;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.view.ViewContext;
import java.io.File;
import java.util.List;
import java.util.Objects;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.stage.DirectoryChooser;
import org.jspecify.annotations.Nullable;

/** The source around a frame's line, with a link that opens it in the user's editor. Files are read in the background. */
public final class SourcePane extends VBox {
    /** While the same frame is shown, its file is read again this often, so that an edit is noticed. */
    private static final long RELOAD_NANOS = 3_000_000_000L;

    private final ViewContext context;
    private final int around;
    private final Label place = Widgets.label("", "muted");
    private final Hyperlink action = new Hyperlink();
    private final Label note = Widgets.paragraph("", "note");
    private final VBox lines = new VBox();
    private @Nullable CodeLocation frame;
    private List<ProgramRun> programs = List.of();
    private @Nullable SourceLookup shown;
    private boolean loading;
    private boolean onlyIfFound;
    private long loadedNanos;

    /** @param around how many lines to show before and after the frame's own */
    public SourcePane(ViewContext context, int around) {
        this.context = context;
        this.around = around;
        getStyleClass().add("source");
        place.setTextOverrun(OverrunStyle.LEADING_ELLIPSIS);
        action.setMinWidth(USE_PREF_SIZE);
        action.setOnAction(event -> act());
        HBox heading = new HBox(place, Widgets.spacer(), action);
        heading.getStyleClass().add("place");
        getChildren().addAll(heading, note, lines);
        setMaxHeight(USE_PREF_SIZE);
        Widgets.showIf(this, false);
    }

    /** For a list of many, in which a note on each missing file would be noise. */
    public SourcePane onlyIfFound() {
        onlyIfFound = true;
        return this;
    }

    /**
     * @param at null hides the pane
     * @param from the programs that the frame may be from; empty for all that are open
     */
    public void show(@Nullable CodeLocation at, List<ProgramRun> from) {
        boolean same = Objects.equals(at, frame) && from.equals(programs);
        frame = at;
        programs = from;
        if (at == null) {
            shown = null;
            Widgets.showIf(this, false);
        } else if (!same || System.nanoTime() - loadedNanos > RELOAD_NANOS) {
            // The lines of the last frame stay until the next arrive, and must not be opened meanwhile.
            setDisable(!same || isDisable());
            load();
        }
    }

    private void load() {
        CodeLocation at = frame;
        List<ProgramRun> from = programs;
        if (loading || at == null) {
            return;
        }
        loading = true;
        SourceFinder finder = context.host().sources();
        context.background(
                () -> finder.find(
                        at, from.isEmpty() ? context.workspace().model().sources() : from, around),
                lookup -> loaded(at, from, lookup),
                message -> loaded(at, from, new SourceLookup.Missing(message, false)));
    }

    private void loaded(CodeLocation at, List<ProgramRun> from, SourceLookup lookup) {
        loading = false;
        loadedNanos = System.nanoTime();
        if (!at.equals(frame) || !from.equals(programs)) {
            load();
            return;
        }
        setDisable(false);
        place.setText(
                Text.escape(at.file().isEmpty() || at.line() <= 0 ? at.shortMethod() : at.file() + ":" + at.line()));
        if (lookup.equals(shown)) {
            return;
        }
        shown = lookup;
        Widgets.showIf(this, !onlyIfFound || lookup instanceof SourceLookup.Found);
        lines.getChildren().clear();
        if (lookup instanceof SourceLookup.Found found) {
            place.setTooltip(new Tooltip(Text.escape(found.file().toString())));
            explain(found.changed() ? SourceLookup.Found.CHANGED : "", true, "Open in editor");
            for (int i = 0; i < found.lines().size(); i++) {
                lines.getChildren().add(line(found, i));
            }
        } else if (lookup instanceof SourceLookup.Missing missing) {
            place.setTooltip(null);
            explain(missing.reason(), false, missing.needsPath() ? "Choose its folder\u2026" : "");
        }
    }

    private void explain(String text, boolean warning, String actionText) {
        note.setText(Text.escape(text));
        note.pseudoClassStateChanged(Styles.STATE_WARNING, warning);
        Widgets.showIf(note, !text.isEmpty());
        action.setText(actionText);
        Widgets.showIf(action, !actionText.isEmpty());
    }

    /** Only the frame's own line is wrapped, so that it can always be read whole. */
    private static Node line(SourceLookup.Found source, int index) {
        int number = source.firstLine() + index;
        int digits =
                String.valueOf(source.firstLine() + source.lines().size() - 1).length();
        Label gutter = Widgets.label(" ".repeat(digits - String.valueOf(number).length()) + number, "mono", "muted");
        gutter.setMinWidth(USE_PREF_SIZE);
        String text = Text.escape(source.lines().get(index));
        HBox row = new HBox(
                gutter, number == source.line() ? Widgets.paragraph(text, "mono") : Widgets.label(text, "mono"));
        row.getStyleClass().addAll("line", number == source.line() ? "own" : "other");
        return row;
    }

    private void act() {
        if (shown instanceof SourceLookup.Found found) {
            context.background(
                    () -> EditorLauncher.ofUser().open(found.file(), found.line(), false),
                    editor -> context.host().tell("Opened line " + found.line() + " with " + editor + "."));
            return;
        }
        DirectoryChooser chooser = new DirectoryChooser();
        chooser.setTitle("Choose the project's folder");
        File folder = chooser.showDialog(getScene().getWindow());
        if (folder != null) {
            context.host().sources().addToSourcePath(folder.toPath());
            load();
        }
    }
}
