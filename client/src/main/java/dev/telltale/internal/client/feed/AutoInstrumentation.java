package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.reply.AgentStatus;
import dev.telltale.internal.client.reply.InstrumentKind;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.client.request.LibraryProtocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Switches the ready spans on in a program that would otherwise show nothing. They belong to the feed's connection, so
 * they go off when it closes, and they are switched on again when the feed finds the program restarted. Nothing that changes
 * what the program sends is switched on.
 */
public final class AutoInstrumentation {
    /** A longer profile is one that the user has collected, and not one from the time that the weaving took. */
    private static final long MAX_FORGOTTEN_NANOS = 30_000_000_000L;

    /** When the ready spans go on. */
    public enum Policy {
        /** For {@code --no-instrument}, and for commands that make their own spans. */
        NEVER,
        /** For the dashboard, the REPL and {@code doctor}. */
        UNLESS_OWN_SPANS,
        /** For a one-shot command that shows spans: only if neither the program nor the agent gives any. */
        IF_NO_SPANS,
        /** For a one-shot command that shows events: only if neither the program nor the agent gives any. */
        IF_NO_EVENTS
    }

    /**
     * What was done.
     *
     * @param notice one line for the user, or empty
     * @param warnings one line for each thing that failed. They quote the program, so escape them
     */
    public record Outcome(boolean switchedOn, String notice, List<String> warnings) {
        public static final Outcome NOTHING = new Outcome(false, "", List.of());
    }

    private AutoInstrumentation() {}

    /**
     * Applies a policy to a feed that has just been opened. It blocks while the agent loads and weaves, which can take
     * seconds. A failure becomes a warning. For a file, or a feed where it has already switched spans on, it does nothing.
     */
    public static Outcome apply(Feed feed, Policy policy) throws InterruptedException {
        if (!(feed instanceof LiveFeed live) || live.isAutoInstrumented()) {
            return Outcome.NOTHING;
        }
        List<String> warnings = new ArrayList<>();
        String obstacle = live.source().map(ProgramRun::samplingObstacle).orElse("");
        if (live.asksForSamples() && !obstacle.isEmpty()) {
            warnings.add(live.target().label() + " gives no stack samples. " + obstacle);
        }
        try {
            if (applies(live, policy)) {
                List<InstrumentKind> kinds = switchOn(live);
                if (hasSupportedLibrary(kinds)) {
                    forgetSamplesWithoutSpans(live);
                }
                live.markAutoInstrumented();
                warnings.addAll(problems(kinds));
                if (weavesApplication(kinds) && live.target().isDebugged()) {
                    warnings.add("This has cleared the debugger's breakpoints in Spring beans. Set them again.");
                } else if (live.target().isDebugged() && hasSupportedLibrary(kinds)) {
                    warnings.add(
                            "Spans for Spring beans stay off, as they would clear breakpoints. `instrument spring` adds them.");
                }
                return new Outcome(true, notice(kinds, live.asksForSamples() && obstacle.isEmpty()), warnings);
            }
        } catch (ClientException e) {
            // A program that has exited meanwhile is reported by whoever watches it.
            if (live.status().phase() == Feed.Phase.LIVE) {
                warnings.add("Ready spans stay off. " + e.getMessage());
            }
        }
        return new Outcome(false, "", warnings);
    }

    private static boolean applies(LiveFeed feed, Policy policy) throws ClientException, InterruptedException {
        ProgramNames names = feed.programNames();
        if (policy == Policy.NEVER || names.hasSpans() || (policy == Policy.IF_NO_EVENTS && names.hasEvents())) {
            return false;
        } else if (policy == Policy.UNLESS_OWN_SPANS) {
            return !hasOldLibrary(feed) || agentStatus(feed).isPresent();
        } else if (!names.hasEvents() && usesLibrary(feed)) {
            // It is still starting, and will register its names as it goes.
            return false;
        }
        return agentStatus(feed).map(status -> isSilent(status, policy)).orElse(!hasOldLibrary(feed));
    }

    /** The copy of the library that the agent brings has no command {@code level}. */
    private static boolean usesLibrary(Feed feed) throws ClientException, InterruptedException {
        return feed.send(LibraryProtocol.commands()).contains("level");
    }

    /** Today's agent cannot work with the library of 0.1.0. */
    private static boolean hasOldLibrary(Feed feed) {
        return feed.source().filter(run -> run.hello().has("noSamples")).isEmpty();
    }

    /** Samples from before the weaving would count each request a second time, as work of its thread outside any span. */
    static void forgetSamplesWithoutSpans(LiveFeed feed) {
        if (feed.status().phase() == Feed.Phase.LIVE
                && feed.model().sources().size() == 1
                && feed.model().profile().usage().sampledNanos() < MAX_FORGOTTEN_NANOS) {
            feed.model().forgetSamples();
        }
    }

    private static Optional<AgentStatus> agentStatus(Feed feed) throws ClientException, InterruptedException {
        try {
            return Optional.of(feed.send(AgentProtocol.status()));
        } catch (ClientException.UnknownCommand noAgent) {
            return Optional.empty();
        }
    }

    private static boolean isSilent(AgentStatus status, Policy policy) {
        boolean eventsCount = policy == Policy.IF_NO_EVENTS;
        return status.traces().isEmpty()
                && (!eventsCount || status.jfrEvents().isEmpty())
                && status.instruments().stream()
                        // Log records alone would leave the command with no spans to show.
                        .filter(kind -> !kind.id().equals("logs"))
                        .noneMatch(kind -> kind.on() && (eventsCount || kind.methods() > 0));
    }

    /** Under a debugger, the kind that would clear its breakpoints stays off. No kinds means all. */
    private static List<InstrumentKind> switchOn(LiveFeed feed) throws ClientException, InterruptedException {
        List<String> kinds = !feed.target().isDebugged()
                ? List.of()
                : agentStatus(feed).orElse(AgentStatus.NONE).instruments().stream()
                        .map(InstrumentKind::id)
                        .filter(id -> !id.equals("spring"))
                        .toList();
        return feed.send(AgentProtocol.instrument(kinds, false, false, false));
    }

    private static String notice(List<InstrumentKind> kinds, boolean sampled) {
        if (!hasSupportedLibrary(kinds)) {
            return sampled
                    ? "No supported library is in use yet. Sampling is on until this console leaves."
                    : "Ready spans are on for now, but no supported library is in use yet.";
        }
        return "Ready spans" + (sampled ? " and sampling" : "") + " are on until this console leaves.";
    }

    /** The hooks for logs and for other threads do not count, because every program has the JDK's classes. */
    private static boolean hasSupportedLibrary(List<InstrumentKind> kinds) {
        return kinds.stream()
                .filter(kind -> !kind.id().equals("logs") && !kind.id().equals("async"))
                .anyMatch(kind -> kind.methods() > 0);
    }

    /** The JVM clears the breakpoints of a class that is changed. The other kinds change only libraries. */
    private static boolean weavesApplication(List<InstrumentKind> kinds) {
        return kinds.stream().anyMatch(kind -> kind.id().equals("spring") && kind.methods() > 0);
    }

    private static List<String> problems(List<InstrumentKind> kinds) {
        List<String> problems = new ArrayList<>();
        kinds.forEach(kind -> problems.addAll(kind.faults()));
        List<String> skipped = kinds.stream()
                .flatMap(kind -> kind.skipped().stream())
                .distinct()
                .toList();
        if (!skipped.isEmpty()) {
            problems.add(skipped.get(0)
                    + (skipped.size() == 1 ? "" : " `instrument` lists " + (skipped.size() - 1) + " more."));
        }
        return problems;
    }
}
