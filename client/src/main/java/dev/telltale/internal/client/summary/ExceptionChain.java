package dev.telltale.internal.client.summary;

import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.KnownLibraries;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An exception and its causes, read from the fields of a failed span or a log record.
 *
 * @param links the exception first, and its root cause last. It is never empty
 */
public record ExceptionChain(List<Link> links) {
    private static final String CAUSED_BY = "Caused by: ";
    private static final Pattern FRAME =
            Pattern.compile("(?:[^\\s/(]*+/){0,2}([^\\s/(]+)\\.([^.(]+)\\(([^:)]*)(?::(\\d{1,9}))?\\)");
    private static final Pattern LEFT_OUT = Pattern.compile("\\.\\.\\. (\\d{1,9}) more");

    /** One exception of the chain. */
    public record Link(String kind, String message, List<StackRow> rows) {
        /** Such as {@code IOException: No route}. */
        public String headline() {
            return kind.substring(kind.lastIndexOf('.') + 1) + (message.isEmpty() ? "" : ": " + message);
        }

        /** The rows with each run of library frames as one. */
        public List<StackRow> folded() {
            return StackRow.fold(rows);
        }
    }

    /** @param applicationPackages as {@link #packageOf} gives them, where samples have shown them to be the application's */
    public static ExceptionChain of(Map<String, @Nullable Object> metadata, Set<String> applicationPackages) {
        List<Link> links = new ArrayList<>();
        List<StackRow> rows = new ArrayList<>();
        links.add(new Link(
                Objects.toString(metadata.get("kind"), "failed"), Objects.toString(metadata.get("reason"), ""), rows));
        for (Object each : metadata.get("stacktrace") instanceof List<?> lines ? lines : List.of()) {
            String line = String.valueOf(each).strip();
            if (line.startsWith(CAUSED_BY)) {
                String[] cause = line.substring(CAUSED_BY.length()).split(": ", 2);
                rows = new ArrayList<>();
                links.add(new Link(cause[0], cause.length > 1 ? cause[1] : "", rows));
            } else {
                CodeLocation frame = parseFrame(line, applicationPackages);
                Matcher leftOut = LEFT_OUT.matcher(line);
                rows.add(
                        frame != null
                                ? new StackRow.Frame(frame)
                                : new StackRow.Folded(
                                        leftOut.matches() ? Integer.parseInt(leftOut.group(1)) : 1, List.of()));
            }
        }
        return new ExceptionChain(links);
    }

    /**
     * A line of a stack trace, or null if it is no frame. Only the probe knows where classes come from, so a class counts as
     * the application's unless it is generated or in a known library.
     */
    public static @Nullable CodeLocation parseFrame(String line, Set<String> applicationPackages) {
        Matcher frame = FRAME.matcher(line.strip().replaceFirst("^at ", ""));
        if (line.length() > 1_000 || !frame.matches()) {
            return null;
        }
        String type = frame.group(1);
        boolean isNative = frame.group(3).equals("Native Method");
        int number = frame.group(4) != null ? Integer.parseInt(frame.group(4)) : isNative ? CodeLocation.NATIVE : 0;
        CodeLocation.Origin origin = CodeLocation.Origin.APPLICATION;
        if (KnownLibraries.isJdk(type)) {
            origin = CodeLocation.Origin.JDK;
        } else if ((number <= 0 && (type.contains("$$") || type.contains("Proxy")))
                || (KnownLibraries.contains(type) && !applicationPackages.contains(packageOf(type)))) {
            origin = CodeLocation.Origin.LIBRARY;
        }
        return new CodeLocation(
                type,
                frame.group(2),
                isNative || frame.group(3).equals("Unknown Source") ? "" : frame.group(3),
                number,
                origin);
    }

    /** With its last dot. */
    public static String packageOf(CodeLocation frame) {
        return packageOf(frame.className());
    }

    public Link thrown() {
        return links.get(0);
    }

    /** Those of every link, in order. */
    public List<CodeLocation> frames() {
        return links.stream()
                .flatMap(link -> link.rows.stream())
                .flatMap(row -> row instanceof StackRow.Frame frame ? Stream.of(frame.at()) : Stream.empty())
                .toList();
    }

    /**
     * The line to look at: the application's innermost in the deepest cause that has one, which is where the trouble began.
     * A package that is known to be the application's is preferred. Null if there is no such line.
     */
    public @Nullable CodeLocation at(Set<String> applicationPackages) {
        List<CodeLocation> own = new ArrayList<>();
        for (Link link : links) {
            own.addAll(
                    0,
                    new ExceptionChain(List.of(link))
                            .frames().stream()
                                    .filter(frame -> frame.isApplication() && frame.line() > 0)
                                    .toList());
        }
        return own.stream()
                .filter(frame -> applicationPackages.contains(packageOf(frame)))
                .findFirst()
                .orElse(own.isEmpty() ? null : own.get(0));
    }

    private static String packageOf(String className) {
        return className.substring(0, className.lastIndexOf('.') + 1);
    }
}
