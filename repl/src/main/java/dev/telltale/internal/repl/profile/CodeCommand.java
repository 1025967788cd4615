package dev.telltale.internal.repl.profile;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.source.EditorLauncher;
import dev.telltale.internal.client.source.KnownFrames;
import dev.telltale.internal.client.source.SourceLookup;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.FrameText;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "Takes a frame as other commands print it, a file and line, or a method for its busiest line. The source is found"
                    + " from the program's class path and working directory, or on the `--source-path`.",
            "The editor is the command in TELLTALE_EDITOR or in ~/.config/telltale/editor, else VISUAL or EDITOR, else IntelliJ"
                    + " IDEA or VS Code, else the desktop's."
        },
        examples = {"code Cart.java:42", "code Cart.total --edit", "code 'com.acme.Cart.total(Cart.java:42)'"})
final class CodeCommand implements CommandAction {
    private static final String LABEL = "FRAME";
    private static final int LINES_AROUND = 5;
    private static final long WATCH_NANOS = 3_000_000_000L;

    @Parameters(paramLabel = LABEL, description = "Such as Cart.java:42 or Cart.total")
    private String typed = "";

    @Option(names = "--edit", description = "Open it in your editor")
    private boolean edit;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        CodeLocation whole = KnownFrames.whole(typed);
        CodeLocation frame = whole != null ? whole : seenFrame(context);
        SourceLookup lookup =
                context.session().sources().find(frame, context.model().sources(), LINES_AROUND);
        if (lookup instanceof SourceLookup.Missing missing) {
            throw new ClientException(
                    missing.reason() + (missing.needsPath() ? " Name the right folder with --source-path." : ""));
        }
        SourceLookup.Found source = (SourceLookup.Found) lookup;
        if (edit) {
            EditorLauncher.ofUser()
                    .open(source.file(), source.line(), context.screen().isInteractive());
        }
        return ResultView.of(
                List.of(ResultView.object(
                        "at",
                        frame.toString(),
                        "file",
                        source.file().toString(),
                        "line",
                        source.line(),
                        "text",
                        source.text(),
                        "changed",
                        source.changed())),
                layout -> {
                    List<Line> lines = new ArrayList<>(List.of(
                            FrameText.fitted(frame, Style.STRONG, layout.width(), layout),
                            Line.of(source.file().toString(), Style.DIM)));
                    lines.addAll(FrameText.source(source, 2, layout));
                    return lines;
                });
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals(LABEL) ? new KnownFrames(ProfileNames.model(context)).methods() : List.of();
    }

    /** A short form lacks the package, so it must be a frame that has been seen. */
    private CodeLocation seenFrame(CommandContext context) throws ClientException, InterruptedException {
        List<CodeLocation> frames = new KnownFrames(context.model()).matching(typed);
        if (frames.isEmpty()
                && !context.session().isLasting()
                && context.targets().stream().allMatch(Target::isLive)) {
            WatchOptions options = new WatchOptions();
            options.defaultFor(WATCH_NANOS);
            try (Watch watch = context.watch(options)) {
                watch.start();
                watch.await(() -> new KnownFrames(watch.model()).matching(typed).isEmpty());
                frames = new KnownFrames(watch.model()).matching(typed);
            }
        }
        if (frames.isEmpty()) {
            throw new ClientException("No stack with \"" + typed
                    + "\" has been seen. Give the whole frame, as in 'com.acme.Cart.total(Cart.java:42)'.");
        } else if (frames.size() > 1) {
            throw new UsageException(
                    "\"" + typed + "\" could be " + frames.get(0) + " or " + frames.get(1) + ". Give the whole frame.");
        }
        return frames.get(0);
    }
}
