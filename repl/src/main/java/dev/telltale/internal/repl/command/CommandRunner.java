package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.protocol.filter.FilterException;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs commands, one at a time, and turns whatever goes wrong into a message and an exit status. */
public final class CommandRunner {
    public static final int DONE = 0;
    public static final int FAILED = 1;
    public static final int WRONG_USAGE = 2;
    public static final int INTERRUPTED = 130;

    private final List<CommandEntry> listings;
    private final Session session;
    private final Screen screen;
    private boolean alwaysJson;
    private boolean replWanted;
    private volatile boolean exitWanted;

    public CommandRunner(List<CommandEntry> listings, Session session, Screen screen) {
        this.listings = listings;
        this.session = session;
        this.screen = screen;
    }

    public List<CommandEntry> listings() {
        return listings;
    }

    public Session session() {
        return session;
    }

    public Screen screen() {
        return screen;
    }

    public Optional<CommandEntry> find(String name) {
        return listings.stream()
                .filter(each -> each.name().equals(name) || each.aliases().contains(name))
                .findFirst();
    }

    public CommandEntry require(String name) throws UsageException {
        return find(name).orElseThrow(() -> {
            if (name.startsWith("-")) {
                return new UsageException(
                        "Only -t, --json, --no-instrument and --source-path may come before the command, and not "
                                + name + ". \"help\" lists the commands.");
            }
            String guess = Suggestions.didYouMean(
                    name, listings.stream().map(CommandEntry::name).toList());
            return new UsageException(
                    "There is no command \"" + name + "\"." + (guess.isEmpty() ? " \"help\" lists them." : guess));
        });
    }

    /** Runs a typed line, and returns its exit status. */
    public int run(String line) {
        try {
            List<String> words = LineSplitter.arguments(line);
            // Accept a line that was copied from the manual or from a shell's history.
            return run(
                    words.size() > 1 && words.get(0).matches("(\\./)?telltale")
                            ? words.subList(1, words.size())
                            : words);
        } catch (UsageException e) {
            return fail(e.getMessage(), WRONG_USAGE);
        }
    }

    /** Runs a command and its arguments, and returns its exit status. The shared options may come first. */
    public int run(List<String> words) {
        try {
            return words.isEmpty() ? DONE : execute(words);
        } catch (UsageException e) {
            return fail(e.getMessage(), WRONG_USAGE);
        } catch (FilterException e) {
            fail(e.getMessage(), WRONG_USAGE);
            screen.note(caret(e));
            return WRONG_USAGE;
        } catch (ClientException e) {
            return fail(e.getMessage(), FAILED);
        } catch (InterruptedException e) {
            return INTERRUPTED;
        } catch (Screen.Closed e) {
            exitWanted = true;
            return DONE;
        } catch (OutOfMemoryError e) {
            return fail("The console ran out of memory. Narrow the command, or give Java a larger -Xmx.", FAILED);
        } catch (RuntimeException e) {
            StackTraceElement[] stack = e.getStackTrace();
            return fail(
                    "Telltale has a bug; please report it: " + e + (stack.length > 0 ? " at " + stack[0] : ""), FAILED);
        }
    }

    /** The index of the command's name: the first word that is not a shared option. */
    public static int commandIndex(List<String> words) {
        int index = 0;
        while (index < words.size()) {
            String word = words.get(index);
            if (word.equals("-t") || word.equals("--target") || word.equals(CommandInvocation.SOURCE_PATH)) {
                index += 2;
            } else if (word.equals("--json")
                    || word.equals(CommandInvocation.NO_INSTRUMENT)
                    || word.startsWith("--target=")
                    || word.startsWith(CommandInvocation.SOURCE_PATH + "=")
                    || word.startsWith("-t")) {
                index++;
            } else {
                break;
            }
        }
        return index;
    }

    /** A context for work outside any command, such as completion. */
    public CommandContext context(Screen output) {
        return new CommandContext(this, session, output, false, List.of(), null);
    }

    /** Opens the session's targets as the REPL does when it starts, and says what that has switched on. */
    public void openTargets() throws ClientException, InterruptedException {
        Policy policy = session.mayInstrument() ? Policy.UNLESS_OWN_SPANS : Policy.NEVER;
        new CommandContext(this, session, screen, false, List.of(), policy).feeds();
    }

    /** Prints a result that belongs to no command, such as a {@code print} handler's. */
    public void show(ResultView view) {
        CommandContext.show(view, screen, alwaysJson);
    }

    /** As if every command had {@code --json}. */
    public void setAlwaysJson(boolean json) {
        alwaysJson = json;
    }

    public boolean alwaysJson() {
        return alwaysJson;
    }

    public boolean replWanted() {
        return replWanted;
    }

    public void wantExit() {
        exitWanted = true;
    }

    public boolean exitWanted() {
        return exitWanted;
    }

    /** Prints an error, and returns the status. */
    public int fail(@Nullable String message, int status) {
        List<Line> lines = new ArrayList<>();
        for (String part : String.valueOf(message).split("\n")) {
            Line line = Line.of(lines.isEmpty() ? "error: " : "       ", Style.ERROR)
                    .add(part);
            lines.addAll(line.wrap(screen.layout().width(), 7));
        }
        screen.note(lines);
        return status;
    }

    void wantRepl() {
        replWanted = true;
    }

    private int execute(List<String> words) throws ClientException, InterruptedException {
        int index = commandIndex(words);
        if (index > words.size()) {
            throw new UsageException(
                    words.get(words.size() - 1).equals(CommandInvocation.SOURCE_PATH)
                            ? "--source-path needs a project's folder, a source folder or a sources jar."
                            : "-t needs a target: a pid, part of a program's name, a socket or a file.");
        }
        String name = index == words.size() ? "repl" : words.get(index);
        CommandEntry listing = require(name);
        List<String> arguments = new ArrayList<>(words.subList(0, index));
        arguments.addAll(words.subList(Math.min(index + 1, words.size()), words.size()));
        CommandInvocation invocation = new CommandInvocation(listing);
        invocation.parse(arguments);
        if (invocation.shared.help) {
            return execute(List.of("help", listing.name()));
        }
        invocation.sourcePath().forEach(session.sources()::addToSourcePath);
        List<String> targets = invocation.shared.targets;
        List<Feed> connected = connected(targets);
        if (targets.isEmpty() || !connected.isEmpty()) {
            return execute(invocation, session, connected);
        } else if (!session.isLasting()) {
            session.want(targets);
            return execute(invocation, session, List.of());
        }
        try (Session aside = new Session(session.discovery())) {
            aside.useSources(session.sources());
            aside.want(targets);
            return execute(invocation, aside, List.of());
        }
    }

    private int execute(CommandInvocation invocation, Session on, List<Feed> only)
            throws ClientException, InterruptedException {
        if (invocation.forbidsInstrumenting() && !on.isLasting()) {
            on.forbidInstrumenting();
        }
        Policy policy = on.isConsole() ? Policy.UNLESS_OWN_SPANS : invocation.policy();
        CommandContext context = new CommandContext(
                this,
                on,
                screen,
                alwaysJson || invocation.shared.json,
                only,
                invocation.forbidsInstrumenting() || !session.mayInstrument() ? Policy.NEVER : policy);
        context.show(invocation.action().run(context));
        return context.exitStatus();
    }

    /** The session's programs that the targets name, if it has them all. */
    private List<Feed> connected(List<String> names) throws ClientException, InterruptedException {
        if (session.current().isEmpty()) {
            return List.of();
        }
        List<Target> targets = session.resolve(names);
        List<Feed> named = new ArrayList<>();
        for (Feed feed : session.current().get().feeds()) {
            if (feed.status().phase() == Feed.Phase.LIVE && Session.contains(targets, feed.target())) {
                named.add(feed);
            }
        }
        return named.size() == targets.size() ? named : List.of();
    }

    /** The filter, with a mark under the error. For a long filter, only the part around the error is shown. */
    private List<Line> caret(FilterException e) {
        int room = Math.max(10, Math.min(screen.layout().width(), 200) - 9);
        int column = Line.of(
                        e.text().substring(0, Math.min(e.position(), e.text().length())))
                .width();
        int from = column < room ? 0 : column - room / 2;
        return List.of(
                new Line().padTo(7).add(Line.of(e.text()).slice(from, from + room)),
                new Line().padTo(7 + column - from).add("^", Style.ERROR));
    }
}
