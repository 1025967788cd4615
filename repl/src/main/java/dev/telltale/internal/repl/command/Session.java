package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.compare.RunHistory;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.feed.ProbeConnection.Mode;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.source.SourceFinder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a console is connected to. Nothing is opened until a command needs it. */
public final class Session implements AutoCloseable {
    private final ProgramDiscovery discovery;
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final List<StreamListener> permanentListeners = new ArrayList<>();
    private final List<Runnable> listenerRemovers = new ArrayList<>();
    private final Set<Feed> decided = Collections.newSetFromMap(new WeakHashMap<>());
    private SourceFinder sources = new SourceFinder();
    private volatile @Nullable Workspace workspace;
    private Consumer<Workspace> onConnect = opened -> {};
    private List<String> wanted = List.of();
    private List<Target> chosen = List.of();
    private boolean owned = true;
    private boolean eventsOn;
    private boolean lasting;
    private boolean console;
    private volatile boolean mayInstrument = true;

    /** A session for a single command, until {@link #makeLasting}. */
    public Session(ProgramDiscovery discovery) {
        this.discovery = discovery;
    }

    public ProgramDiscovery discovery() {
        return discovery;
    }

    /** Finds the source of frames. It keeps each {@code --source-path} that has been given. */
    public SourceFinder sources() {
        return sources;
    }

    /** Shares the source path of another session, or of the dashboard. */
    public void useSources(SourceFinder shared) {
        sources = shared;
    }

    /** Whether more commands will follow, as in the REPL. If not, what a command attaches goes as soon as it returns. */
    public boolean isLasting() {
        return lasting;
    }

    /** From now on, connecting turns the program's events on, so that later commands can use what was collected. */
    public void makeLasting() {
        lasting = true;
        current().ifPresent(RunHistory::of);
    }

    /**
     * As {@link #makeLasting}, for a user at the REPL or the command pane. From now on, connecting to a program that has no
     * spans of its own switches the ready spans on.
     */
    public void makeConsole() {
        makeLasting();
        console = true;
    }

    /** For {@code --no-instrument}: no later command switches the ready spans on by itself. */
    public void forbidInstrumenting() {
        mayInstrument = false;
    }

    /** False after {@code --no-instrument}. */
    public boolean mayInstrument() {
        return mayInstrument;
    }

    /** The targets as the user typed them after {@code -t}. */
    public List<String> wanted() {
        return wanted;
    }

    /** Names the targets, as {@code -t} does. */
    public void want(List<String> targets) {
        wanted = List.copyOf(targets);
    }

    /** Whether the user has named a target, or one has been chosen. */
    public boolean hasTarget() {
        return !wanted.isEmpty() || !chosen.isEmpty() || current().isPresent();
    }

    /**
     * Uses a workspace that the caller will close. The listener receives, and then owns, each workspace that
     * {@link #connect} opens.
     */
    public void borrow(@Nullable Workspace borrowed, Consumer<Workspace> listener) {
        owned = false;
        onConnect = listener;
        chosen = List.of();
        adopt(borrowed, true);
    }

    /** The workspace, if one is open already. */
    public Optional<Workspace> current() {
        return Optional.ofNullable(workspace).filter(open -> !open.feeds().isEmpty());
    }

    /** Whether the open workspace gets events, and so has counts. */
    public boolean eventsOn() {
        return eventsOn;
    }

    /**
     * The targets, which are chosen on first use: those that were named, else the only program, else the one that the
     * user picks.
     */
    public List<Target> targets(Screen screen) throws ClientException, InterruptedException {
        if (current().isPresent()) {
            return current().get().feeds().stream().map(Feed::target).toList();
        } else if (chosen.isEmpty()) {
            chosen = wanted.isEmpty() ? List.of(pick(screen)) : resolve(wanted);
        }
        return chosen;
    }

    public List<Target> resolve(List<String> texts) throws ClientException, InterruptedException {
        List<Target> targets = new ArrayList<>();
        for (String text : texts) {
            Target target = discovery.resolve(text);
            if (!contains(targets, target)) {
                targets.add(target);
            }
        }
        return targets;
    }

    /** The only listening program, else the one that the user picks. */
    public Target pick(Screen screen) throws ClientException, InterruptedException {
        return ProgramPrompt.pick(discovery, screen, lasting);
    }

    /** Adds targets. One that is already connected is skipped, so that its events are not counted twice. */
    public void add(List<Target> targets, Screen screen) throws ClientException, InterruptedException {
        Workspace open = workspace(screen, Mode.SAMPLE, ready -> {});
        for (Target target : targets) {
            if (!contains(targets(screen), target)) {
                open.add(target);
            }
        }
    }

    /** Replaces the targets. If the new ones cannot be opened, the old ones are kept. */
    public Workspace connect(List<Target> targets) throws ClientException, InterruptedException {
        Workspace old = workspace;
        Workspace opened = open(targets, Mode.SAMPLE, fresh -> {});
        if (old != null && owned) {
            old.close();
        }
        return opened;
    }

    /** Runs when the console ends, before those that were added earlier. */
    public void onClose(Runnable action) {
        closers.push(action);
    }

    /** Adds a listener to this workspace and to every later one. */
    public void addListener(StreamListener listener) {
        permanentListeners.add(listener);
        adopt(workspace, eventsOn);
    }

    @Override
    public void close() {
        Workspace last = workspace;
        adopt(null, false);
        if (last != null && owned) {
            last.close();
        }
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }

    boolean isConsole() {
        return console;
    }

    /** Whether it has been decided, and said, what goes on by itself in this program. */
    boolean isDecided(Feed feed) {
        return decided.contains(feed);
    }

    void markDecided(Feed feed) {
        decided.add(feed);
    }

    /**
     * @param mode what is needed from the program. A lasting session gets everything
     * @param prepare is called with the workspace before any new data reaches it
     */
    Workspace workspace(Screen screen, Mode mode, Consumer<Workspace> prepare)
            throws ClientException, InterruptedException {
        Optional<Workspace> open = current();
        if (open.isPresent() && (eventsOn || (mode == Mode.BROWSE && !lasting))) {
            prepare.accept(open.get());
            return open.get();
        }
        // Keep the connection that has no events open. Closing it would remove what was attached through it.
        open.ifPresent(quiet -> onClose(quiet::close));
        try {
            return open(targets(screen), lasting ? Mode.SAMPLE : mode, prepare);
        } catch (ClientException e) {
            chosen = List.of();
            throw e;
        }
    }

    /** Whether one of the targets is the same program or file as the wanted one. */
    public static boolean contains(List<Target> targets, Target wanted) throws ClientException, InterruptedException {
        for (Target target : targets) {
            if (target instanceof LiveTarget one && wanted instanceof LiveTarget other
                    ? one.label().equals(other.label()) && one.reach().equals(other.reach())
                    : target.equals(wanted)) {
                return true;
            }
        }
        return false;
    }

    static void add(Workspace workspace, Target target, Mode mode) throws ClientException, InterruptedException {
        switch (mode) {
            case SAMPLE -> workspace.add(target);
            case WATCH -> workspace.addWithoutSamples(target);
            case BROWSE, PEEK -> workspace.browse(target);
        }
    }

    private Workspace open(List<Target> targets, Mode mode, Consumer<Workspace> prepare)
            throws ClientException, InterruptedException {
        Workspace fresh = new Workspace();
        prepare.accept(fresh);
        try {
            for (Target target : targets) {
                add(fresh, target, mode);
            }
        } catch (ClientException | InterruptedException e) {
            fresh.close();
            throw e;
        }
        adopt(fresh, mode != Mode.BROWSE || targets.stream().noneMatch(Target::isLive));
        onConnect.accept(fresh);
        return fresh;
    }

    private void adopt(@Nullable Workspace next, boolean events) {
        listenerRemovers.forEach(Runnable::run);
        listenerRemovers.clear();
        workspace = next;
        eventsOn = events;
        if (next != null) {
            if (lasting) {
                RunHistory.of(next);
            }
            permanentListeners.forEach(listener -> listenerRemovers.add(next.addListener(listener)));
        }
    }
}
