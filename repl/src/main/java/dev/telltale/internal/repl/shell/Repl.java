package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.console.HelpTopics;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import java.util.ArrayList;
import java.util.List;

/** Starts a session that lasts for many commands, and reads them from standard input. */
public final class Repl {
    private Repl() {}

    /** Returns the exit status. */
    public static int run(CommandRunner runner, Interrupts interrupts) {
        runner.session().makeConsole();
        PrintHandlerOutput.install(runner);
        int status = interrupts.during(() -> connect(runner));
        if (status != CommandRunner.DONE) {
            return status;
        }
        interrupts.enterRepl();
        ConnectionNotices.follow(runner);
        return runner.screen() instanceof TerminalScreen screen
                ? new EditingLoop(runner, screen, interrupts).run()
                : new PlainLoop(runner, interrupts).run();
    }

    static void greet(CommandRunner runner) {
        List<Feed> feeds = feeds(runner);
        Line title = Line.of("Telltale " + Version.get(), Style.STRONG);
        List<Line> lines = new ArrayList<>(List.of(title, new Line()));
        if (feeds.isEmpty()) {
            title.add(", not connected");
            lines.addAll(HelpTopics.unconnected(runner.screen().layout()));
        } else {
            title.add(feeds.get(0).target().isLive() ? ", watching " : ", reading ")
                    .add(String.join(" and ", labels(feeds)), Style.NAME);
            lines.addAll(HelpTopics.firstSteps(
                    runner.session().current().orElseThrow(), runner.screen().layout()));
        }
        lines.add(new Line());
        lines.addAll(Line.marked(
                        "`help` lists every command. Tab completes, Ctrl-C stops, Ctrl-D leaves.",
                        Style.DIM,
                        runner.screen().layout())
                .wrap(runner.screen().layout().width(), 0));
        lines.add(new Line());
        runner.screen().note(lines);
    }

    /** The prompt, without its trailing space. */
    static Line prompt(CommandRunner runner) {
        List<Feed> feeds = feeds(runner);
        boolean gone = !feeds.isEmpty()
                && feeds.stream().allMatch(feed -> feed.status().phase() == Feed.Phase.WAITING);
        return Line.of(feeds.isEmpty() ? "telltale" : String.join("+", labels(feeds)), Style.NAME)
                .fitMiddle(30, runner.screen().layout())
                .add(gone ? " (gone)" : "", Style.WARNING)
                .add(">", Style.STRONG);
    }

    static List<Feed> feeds(CommandRunner runner) {
        return runner.session().current().map(open -> open.feeds()).orElse(List.of());
    }

    private static List<String> labels(List<Feed> feeds) {
        return feeds.stream().map(feed -> feed.target().label()).toList();
    }

    /** Fails if a target that the user named cannot be opened. Otherwise the REPL may start with no connection. */
    private static int connect(CommandRunner runner) {
        Session session = runner.session();
        CommandContext context = runner.context(runner.screen());
        boolean named = session.hasTarget();
        try {
            if (named
                    || session.discovery().only().isPresent()
                    || (runner.screen().isInteractive()
                            && session.discovery().programs().stream().anyMatch(Program::listening))) {
                runner.openTargets();
            }
            return CommandRunner.DONE;
        } catch (ClientException e) {
            if (named) {
                return runner.fail(e.getMessage(), CommandRunner.FAILED);
            }
            context.warn(String.valueOf(e.getMessage()));
            return CommandRunner.DONE;
        } catch (InterruptedException e) {
            return CommandRunner.INTERRUPTED;
        }
    }
}
