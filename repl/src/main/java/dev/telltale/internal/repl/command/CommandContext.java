package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.AutoInstrumentation;
import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.jar.JarTarget;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.ResultView;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The environment of one run of a command. Targets are chosen and opened only if the command asks for a target, model
 * or feed.
 */
public final class CommandContext {
    private final CommandRunner runner;
    private final Session session;
    private final Screen screen;
    private final boolean json;
    private final List<Feed> only;
    private final Set<Feed> read = new HashSet<>();
    private final @Nullable Policy policy;
    private int exitStatus;

    /**
     * @param only the session's feeds that {@code -t} selected; empty for all
     * @param policy when to switch the ready spans on; null for work outside a command, which leaves that to the next one
     */
    CommandContext(
            CommandRunner runner,
            Session session,
            Screen screen,
            boolean json,
            List<Feed> only,
            @Nullable Policy policy) {
        this.policy = policy;
        this.runner = runner;
        this.session = session;
        this.screen = screen;
        this.json = json;
        this.only = only;
    }

    public CommandRunner runner() {
        return runner;
    }

    public Session session() {
        return session;
    }

    public Screen screen() {
        return screen;
    }

    public boolean json() {
        return json;
    }

    /** The targets, without opening them. */
    public List<Target> targets() throws ClientException, InterruptedException {
        return only.isEmpty()
                ? session.targets(screen)
                : only.stream().map(Feed::target).toList();
    }

    /**
     * A model with the registry and state. In the REPL it also has all that the session has seen. Files are first read
     * to their end. In a one-shot command the program's events stay off; {@link #watch} turns them on.
     */
    public Model model() throws ClientException, InterruptedException {
        if (isNarrowed()) {
            // The session's model also has data from the other programs.
            try (Workspace own = new Workspace()) {
                for (Target target : targets()) {
                    own.browse(target);
                }
                return own.model();
            }
        }
        Workspace workspace = workspace();
        for (Feed feed : workspace.feeds()) {
            if (!feed.target().isLive() && read.add(feed)) {
                FileProgress.finish(feed, this);
            }
        }
        return workspace.model();
    }

    /** Whether {@code -t} has selected only some of the connected programs. */
    public boolean isNarrowed() {
        return !only.isEmpty()
                && only.size()
                        < session.current().map(open -> open.feeds().size()).orElse(0);
    }

    /** Fails if all targets are jars, which have a registry but no events. */
    public void requireEvents() throws ClientException, InterruptedException {
        List<Target> targets = targets();
        if (targets.stream().allMatch(JarTarget.class::isInstance)) {
            throw new ClientException(
                    targets.get(0).label()
                            + " is a jar, which has only a registry: see \"events\" and \"describe\". For the rest, run it and give its pid.");
        }
    }

    /** One for each target. */
    public List<Feed> feeds() throws ClientException, InterruptedException {
        return only.isEmpty() ? workspace().feeds() : only;
    }

    /** The one program that a command acts on. */
    public Feed feed() throws ClientException, InterruptedException {
        List<Feed> feeds = feeds();
        if (feeds.size() > 1) {
            throw new UsageException(
                    "This command acts on one program, and " + feeds.size() + " are connected. Name one, as in \"-t "
                            + feeds.get(0).target().label() + "\".");
        }
        return feeds.get(0);
    }

    /** Sends a request to the one program, and waits for the reply. */
    public <R> R send(ProgramRequest<R> request) throws ClientException, InterruptedException {
        return feed().send(request);
    }

    /** A watch that has not started, to use in try-with-resources. */
    public Watch watch(WatchOptions options) {
        return new Watch(this, options);
    }

    /** Prints a result now, as text or as JSON. */
    public void show(ResultView view) {
        show(view, screen, json);
    }

    /** As {@link #show}, but on standard error, for a command whose standard output belongs to another program. */
    public void showAsNote(ResultView view) {
        screen.note(lines(view, screen.layout(), json));
    }

    /** A remark for people, on standard error, so that it never spoils JSON. `Backticks` mark what to type. */
    public void note(String sentence) {
        screen.note(Line.marked(sentence, Style.DIM, screen.layout())
                .wrap(screen.layout().width(), 0));
    }

    /** As {@link #note}, for something that makes the result incomplete. */
    public void warn(String sentence) {
        screen.note(Line.marked(sentence, Style.WARNING, screen.layout())
                .wrap(screen.layout().width(), 0));
    }

    /** Warns that this many events arrived as a count only. */
    public void warnOfDrops(long events) {
        warn(TextFormats.count(events, "event")
                + " arrived as a count only, because the program emitted faster than they"
                + " could be sent. Counts are exact; those events' times, fields and spans are missing.");
    }

    /** Sets the exit status of a command that fails but still prints its result, as {@code diff} can. */
    public void exitWith(int status) {
        exitStatus = status;
    }

    /** After a command that was run from a shell, goes on into the REPL with the same session. */
    public void continueInRepl() {
        runner.wantRepl();
    }

    /**
     * Applies the command's {@link AutoInstrument} policy, for a command that reads programs without a {@link Watch}. The
     * spans stay on until the session ends.
     */
    public void instrumentTargets() throws ClientException, InterruptedException {
        if (policy != Policy.NEVER && targets().stream().allMatch(Target::isLive)) {
            instrument(feeds());
        }
    }

    /** False if the user has given {@code --no-instrument}. */
    public boolean mayInstrument() {
        return policy != Policy.NEVER;
    }

    /** Switches the ready spans on where the policy says so, and tells the user. */
    void instrument(List<Feed> feeds) throws InterruptedException {
        for (Feed feed : feeds) {
            if (policy == null || !feed.target().isLive() || session.isDecided(feed)) {
                continue;
            }
            screen.status(Line.of("Getting " + feed.target().label() + " ready...", Style.DIM));
            AutoInstrumentation.Outcome outcome;
            try {
                outcome = AutoInstrumentation.apply(feed, policy);
            } finally {
                screen.status(new Line());
            }
            if (!outcome.notice().isEmpty()) {
                note((feeds.size() > 1 ? feed.target().label() + ": " : "") + outcome.notice());
            }
            outcome.warnings().forEach(this::warn);
            // In a script, a later command may have a policy that applies.
            if (session.isConsole() || !outcome.equals(AutoInstrumentation.Outcome.NOTHING)) {
                session.markDecided(feed);
            }
        }
    }

    private Workspace workspace() throws ClientException, InterruptedException {
        Workspace workspace = session.workspace(screen, ProbeConnection.Mode.BROWSE, open -> {});
        if (session.isConsole()) {
            instrument(workspace.feeds());
        }
        return workspace;
    }

    int exitStatus() {
        return exitStatus;
    }

    static void show(ResultView view, Screen screen, boolean json) {
        List<Line> lines = lines(view, screen.layout(), json);
        if (!lines.isEmpty()) {
            screen.print(lines);
        }
    }

    private static List<Line> lines(ResultView view, TextLayout layout, boolean json) {
        return json
                ? view.json().stream()
                        .map(text -> Line.of(text).encodable(layout))
                        .toList()
                : view.lines(layout).stream()
                        .flatMap(line -> line.encodable(layout).wrap(layout.width(), 0).stream())
                        .toList();
    }
}
