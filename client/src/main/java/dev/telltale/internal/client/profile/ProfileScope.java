package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.span.SampleKey;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The part of a program that a user asks to profile, from what they typed: a pattern of span names, a route with or
 * without its method, or the name of a group of threads. Empty text is the whole program. It is thread-safe.
 */
public final class ProfileScope {
    private static final int MAX_REMEMBERED = 10_000;

    private final String text;
    private final @Nullable NamePattern spans;
    private final Map<String, Boolean> coveredThreads = new ConcurrentHashMap<>();

    private record Key(Workload workload, List<String> spans, SampleKey sample) {
        static Key of(ProfileEntry entry) {
            return new Key(entry.workload(), entry.spans(), SampleKey.of(entry.sample()));
        }
    }

    public ProfileScope(String text) {
        this.text = text.strip();
        this.spans = patternOf(this.text);
    }

    public String text() {
        return text;
    }

    public boolean isWholeProgram() {
        return text.isEmpty();
    }

    public boolean covers(ProfileEntry entry) {
        return isWholeProgram()
                || covers(entry.workload())
                || entry.spans().stream().anyMatch(this::coversSpanName)
                || coversThread(entry.sample().thread());
    }

    public boolean covers(Workload workload) {
        return switch (workload.kind()) {
            case ROUTE -> coversRoute(workload.name());
            case SPAN -> coversSpanName(workload.name());
            case THREAD -> coversThread(workload.name());
        };
    }

    /** Whether the span is covered, with everything below it. */
    public boolean covers(SpanNode span) {
        boolean root = span.depth() == 0 || span.hasRemoteParent();
        return isWholeProgram()
                || coversSpanName(span.name())
                || coversThread(span.thread())
                || (root && covers(Workload.of(span)));
    }

    public boolean coversSpanName(String name) {
        return spans != null && (ShortNames.matches(spans, name) || ShortNames.matches(spans, name + Names.STOP));
    }

    /** The samples of alike threads are added up, so the name of one thread stands for its whole group. */
    public boolean coversThread(String name) {
        if (coveredThreads.size() > MAX_REMEMBERED) {
            coveredThreads.clear();
        }
        return coveredThreads.computeIfAbsent(name, each -> {
            String group = Workload.ofThread(each).name();
            return isWholeProgram()
                    || group.equals(Workload.ofThread(text).name())
                    || (!text.equals("**") && Wildcards.matches(text, group));
        });
    }

    /** The covered samples that {@code later} has and {@code earlier}, a snapshot of the same model, has not. */
    public List<StackSample> samplesBetween(Profile earlier, Profile later) {
        Map<Key, StackSample> before = sums(earlier);
        List<StackSample> samples = new ArrayList<>();
        sums(later).forEach((key, sample) -> {
            StackSample old = before.get(key);
            if (old == null) {
                samples.add(sample);
            } else if (sample.weightNanos() > old.weightNanos()) {
                samples.add(new StackSample(
                        sample.threadId(),
                        sample.thread(),
                        sample.span(),
                        sample.activity(),
                        sample.stack(),
                        Math.max(0, sample.count() - old.count()),
                        sample.weightNanos() - old.weightNanos(),
                        Math.max(0, sample.allocatedBytes() - old.allocatedBytes()),
                        sample.stillNanos(),
                        sample.blocker()));
            }
        });
        return samples;
    }

    /** A route without its method, such as {@code /orders/{id}}. */
    public static String pathOf(String route) {
        return route.replaceFirst("^[A-Za-z]+ +", "");
    }

    private Map<Key, StackSample> sums(Profile profile) {
        Map<Key, StackSample> sums = new HashMap<>();
        for (ProfileEntry entry : profile.entries()) {
            if (covers(entry)) {
                sums.merge(Key.of(entry), entry.sample(), StackSample::plus);
            }
        }
        return sums;
    }

    private boolean coversRoute(String route) {
        String path = pathOf(text);
        String method = text.substring(0, text.length() - path.length()).strip();
        return route.equals(text)
                || ((method.isEmpty() || route.startsWith(method.toUpperCase(Locale.ROOT) + " "))
                        && path.startsWith("/")
                        && (Wildcards.matches(path, pathOf(route)) || isExampleOf(path, pathOf(route))));
    }

    /** Whether a path such as {@code /orders/17} is the template with ids filled in. */
    private static boolean isExampleOf(String path, String template) {
        String[] given = path.split("/", -1);
        String[] wanted = template.split("/", -1);
        boolean same = given.length == wanted.length;
        for (int i = 0; same && i < given.length; i++) {
            same = given[i].equals(wanted[i])
                    || (wanted[i].startsWith("{") && given[i].chars().anyMatch(c -> c == '{' || Character.isDigit(c)));
        }
        return same;
    }

    private static @Nullable NamePattern patternOf(String text) {
        try {
            return NamePattern.parse(text);
        } catch (IllegalArgumentException routeOrThread) {
            return null;
        }
    }
}
