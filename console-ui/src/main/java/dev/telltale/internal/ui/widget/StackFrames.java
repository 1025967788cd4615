package dev.telltale.internal.ui.widget;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.summary.StackRow;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.view.ViewContext;
import java.util.ArrayList;
import java.util.List;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** The rows of a stack, the innermost first. A click on a frame shows its source below it. */
final class StackFrames extends VBox {
    /** Further rows are one block of text, because each link is slow to style. */
    private static final int MAX_LINKS = 24;

    private final SourcePane source;
    private final List<ProgramRun> programs;
    private @Nullable Hyperlink opened;

    /** @param open the frame whose source shows at first, or null */
    StackFrames(ViewContext context, List<StackRow> rows, @Nullable CodeLocation open, List<ProgramRun> programs) {
        this.programs = programs;
        getStyleClass().add("frames");
        source = new SourcePane(context, 2);
        List<String> plain = new ArrayList<>();
        int links = 0;
        for (StackRow row : rows) {
            if (row instanceof StackRow.Frame frame
                    && frame.at().line() > 0
                    && links < MAX_LINKS
                    && (frame.at().isApplication() || rows.size() <= MAX_LINKS)) {
                addPlain(plain);
                Hyperlink link = addLink(frame.at());
                links++;
                if (opened == null && frame.at().equals(open)) {
                    toggle(link, frame.at());
                }
            } else {
                plain.add(Text.escape(
                        row instanceof StackRow.Frame frame ? frame.at().shortText() : text(row)));
            }
        }
        addPlain(plain);
    }

    /** With the package, for the clipboard. */
    static String text(StackRow row) {
        return row instanceof StackRow.Frame frame
                ? frame.at().toString()
                : "\u2026 " + ((StackRow.Folded) row).describe();
    }

    private Hyperlink addLink(CodeLocation frame) {
        Hyperlink link = new Hyperlink(Text.escape(frame.shortText()));
        link.setMnemonicParsing(false);
        link.setTextOverrun(OverrunStyle.LEADING_ELLIPSIS);
        link.getStyleClass().addAll("mono", frame.isApplication() ? "application" : "library");
        link.setOnMouseEntered(entered -> link.setTooltip(new Tooltip(Text.escape(frame.toString()))));
        link.setOnAction(event -> toggle(link, frame));
        getChildren().add(link);
        return link;
    }

    private void toggle(Hyperlink link, CodeLocation frame) {
        getChildren().remove(source);
        source.show(null, programs);
        opened = link.equals(opened) ? null : link;
        if (opened != null) {
            getChildren().add(getChildren().indexOf(link) + 1, source);
            source.show(frame, programs);
        }
    }

    private void addPlain(List<String> lines) {
        if (!lines.isEmpty()) {
            getChildren().add(Widgets.paragraph(String.join("\n", lines), "mono", "muted"));
            lines.clear();
        }
    }
}
