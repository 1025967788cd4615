package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Tells a thread that sleeps or blocks on purpose, between pieces of work, from one that is held up in its work. Only the
 * stack can tell, so this errs towards "on purpose". Requests never wait on purpose, and are not asked about.
 */
final class DeliberateWaits {
    private static final Pattern HELPER =
            Pattern.compile("(?i)(.*sleep.*|nap|pause|doze|rest|delay|wait.*|await.*|park.*|lambda\\$.*)");
    private static final Pattern LOOP = Pattern.compile("(?i)(run|call|main|start|serve|drive|.*loop.*|.*forever.*)");
    private static final Pattern PURPOSE = Pattern.compile(
            "(?i).*(poll|watch|heartbeat|idle|monitor|tick(?!et)|schedul|timer|keep-?alive|reaper|cleaner|housekeep|throttle|pace|ratelimit"
                    + "|think|listen|subscrib|stream|periodic).*");

    private DeliberateWaits() {}

    static boolean isDeliberate(Workload threads, CallStack site) {
        List<CodeLocation> frames = site.applicationFrames();
        if (hasPurpose(threads, site)) {
            return true;
        }
        int first = 0;
        while (first < frames.size()
                && HELPER.matcher(frames.get(first).method()).matches()) {
            first++;
        }
        // A wait in the thread's outermost method, or in its loop, sets the pace.
        return frames.size() - first < 2
                || LOOP.matcher(frames.get(first).method()).matches();
    }

    /** Whether the name of the threads, or of a method on the stack, says that waiting is their job. */
    static boolean hasPurpose(Workload threads, CallStack site) {
        return PURPOSE.matcher(threads.name()).matches()
                || site.applicationFrames().stream()
                        .anyMatch(frame -> PURPOSE.matcher(frame.shortMethod()).matches());
    }
}
