package dev.telltale.internal.bridge;

import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.server.Probe;
import dev.telltale.internal.span.SpanHandle;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns another tracer's names into a bounded set of valid names. They may be any text, and there may be any number of
 * them.
 */
public final class ForeignNames {
    public static final int MAX_NAMES = 1_000;

    /** The metadata key for the other tracer's own title of a span or event. */
    public static final String OPERATION = "operation";

    private static final int MAX_LENGTH = 200;
    private static final int MAX_CACHED = 4 * MAX_NAMES;
    /** A UUID, a long run of hex digits, or a number, standing as a word of its own. */
    private static final Pattern ID =
            Pattern.compile("\\b(?:\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\p{XDigit}{16,}|\\d+)\\b");

    private final String prefix;
    private final String overflow;
    private final String source;
    private final Map<String, SpanHandle> spans = new ConcurrentHashMap<>();
    private final Map<String, EventHandle> events = new ConcurrentHashMap<>();
    private final Set<String> acceptedNames = ConcurrentHashMap.newKeySet();
    private volatile boolean full;

    /**
     * @param prefix put before each name: empty, or ending in a dot
     * @param overflow the name that stands for all past the limit
     */
    public ForeignNames(String prefix, String overflow, Class<?> source) {
        this.prefix = prefix;
        this.overflow = overflow;
        this.source = source.getName();
        // The class Telltale normally does this, but a program that has only bridged spans never loads it.
        Probe.startAsConfigured();
    }

    public SpanHandle span(@Nullable String foreign) {
        return handle(spans, foreign, name -> SpanHandle.declare(name, source));
    }

    /**
     * The handle of a plain event. A name that ends in {@code .start}, {@code .stop} or {@code .exception} gets a final
     * underscore.
     */
    public EventHandle event(@Nullable String foreign) {
        return handle(
                events, foreign, name -> Registry.declare(Names.prefix(name).equals(name) ? name : name + "_", source));
    }

    private <H> H handle(Map<String, H> cache, @Nullable String foreign, Function<String, H> declare) {
        String text = foreign == null ? "" : foreign.substring(0, Math.min(foreign.length(), MAX_LENGTH));
        H handle = cache.get(text);
        if (handle == null) {
            handle = declare.apply(nameOrOverflow(prefix + clean(text)));
            if (cache.size() < MAX_CACHED) {
                cache.put(text, handle);
            }
        }
        return handle;
    }

    private String nameOrOverflow(String name) {
        if (acceptedNames.contains(name) || (!full && add(name))) {
            return name;
        }
        return overflow;
    }

    private boolean add(String name) {
        synchronized (acceptedNames) {
            if (acceptedNames.size() < MAX_NAMES) {
                acceptedNames.add(name);
                return true;
            } else if (full) {
                return false;
            }
            full = true;
        }
        Extensions.warn(source + " has met " + MAX_NAMES + " names, so new ones appear as " + overflow
                + ". Move ids out of names and into attributes.");
        return false;
    }

    private static String clean(String foreign) {
        String withoutIds = ID.matcher(foreign).replaceAll("{id}");
        StringBuilder valid = new StringBuilder();
        withoutIds.strip().codePoints().limit(MAX_LENGTH).forEach(c -> {
            if (valid.length() < MAX_LENGTH) {
                valid.appendCodePoint(isAllowed(c) ? c : '_');
            }
        });
        String name = Arrays.stream(valid.toString().split("\\."))
                .filter(segment -> !segment.isEmpty())
                .collect(Collectors.joining("."));
        return name.isEmpty() ? "unnamed" : name;
    }

    private static boolean isAllowed(int c) {
        return !Character.isBmpCodePoint(c)
                || !(c == '*'
                        || Character.isSpaceChar(c)
                        || Text.isControl((char) c)
                        || Character.isSurrogate((char) c));
    }
}
