package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.protocol.sample.CallStack;
import java.util.List;
import java.util.regex.Pattern;

/** Advice for running time, by what the hot method spends it on. */
final class HotSpotAdvice {
    private record Known(Pattern method, String advice) {
        Known(String method, String advice) {
            this(Pattern.compile(method), advice);
        }
    }

    private static final List<Known> KNOWN = List.of(
            new Known(
                    "java\\.util\\.regex\\.Pattern\\.(compile|<init>)",
                    "Compile the regular expression once, and keep the Pattern."),
            new Known(
                    "java\\.util\\.regex\\..*",
                    "Match less text or less often, or simplify the regular expression. Keep its Pattern."),
            new Known(
                    "java\\.lang\\.Throwable\\.fillInStackTrace",
                    "Throw fewer exceptions here: each one records the whole stack."),
            new Known(
                    "java\\.util\\.(ArrayList|LinkedList|AbstractCollection)\\.(contains|indexOf|remove|node).*",
                    "It searches a list from end to end. Use a set or a map."),
            new Known(
                    "java\\.lang\\.Thread\\.(yield|onSpinWait).*",
                    "It spins while it waits. Let it block, or spin for less time."),
            new Known("java\\.util\\.Formatter\\..*", "Format less often, or build the text without String.format."),
            new Known(
                    "(com\\.fasterxml|tools)\\.jackson\\..*|com\\.google\\.gson\\..*",
                    "Send or read less JSON, for example a page at a time, and reuse the mapper."));

    private HotSpotAdvice() {}

    static String of(SiteTime time) {
        for (Known known : KNOWN) {
            if (SampledCauses.isMostly(time, sample -> hasFrame(sample.stack(), known.method))) {
                return known.advice;
            }
        }
        return time.site().top().isApplication()
                ? FindingRule.CPU_HOT_SPOT.advice()
                : "No code of the application is on these stacks. Give the library less to do, or check its settings.";
    }

    /** Only the frames that the application has called count, and not those that led to it. */
    private static boolean hasFrame(CallStack stack, Pattern method) {
        for (CallStack part = stack; !part.isEmpty() && !part.top().isApplication(); part = part.caller()) {
            if (method.matcher(part.top().qualifiedMethod()).matches()) {
                return true;
            }
        }
        return false;
    }
}
