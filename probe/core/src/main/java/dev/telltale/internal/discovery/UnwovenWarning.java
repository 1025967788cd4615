package dev.telltale.internal.discovery;

import dev.telltale.internal.context.DaemonThreads;
import dev.telltale.internal.discovery.UnwovenScan.Unwoven;
import dev.telltale.internal.log.ProbeLog;
import java.util.List;
import java.util.Optional;

/** Tells the developer of annotations that do nothing because their classes were never woven. */
public final class UnwovenWarning {
    /** A larger application is scanned in the background, so that its start is not delayed. */
    private static final int MAX_CLASSES_IN_CALLER = 500;

    private static final int MAX_EXAMPLES = 5;

    private UnwovenWarning() {}

    /** Logs one warning if a decorator is not woven. It is called once, at the library's first use, and never throws. */
    public static void logForDecorators() {
        quietly(() -> {
            if (!UnwovenScan.isNeeded()) {
                return;
            }
            UnwovenScan scan = new UnwovenScan();
            Runnable log = () -> describe(
                            scan.run().stream().filter(Unwoven::isDecorator).toList())
                    .ifPresent(ProbeLog::warn);
            if (scan.readsAtMost(MAX_CLASSES_IN_CALLER)) {
                log.run();
            } else {
                DaemonThreads.newThread("telltale-discovery", () -> quietly(log))
                        .start();
            }
        });
    }

    /** Scans now, and describes the decorators and the traced methods that are not woven. Empty if there are none. */
    public static Optional<String> describeAll() {
        return UnwovenScan.isNeeded() ? describe(new UnwovenScan().run()) : Optional.empty();
    }

    private static Optional<String> describe(List<Unwoven> found) {
        List<String> uses = found.stream()
                .map(one -> "@" + one.annotation().replaceFirst(".*[.$]", "") + " on " + one.qualifiedMethod())
                .distinct()
                .toList();
        if (uses.isEmpty()) {
            return Optional.empty();
        }
        int shown = Math.min(MAX_EXAMPLES, uses.size());
        return Optional.of("These annotations were never woven, so their methods run as if they had none: "
                + String.join(", ", uses.subList(0, shown))
                + (shown < uses.size() ? " and " + (uses.size() - shown) + " more" : "")
                + ". Build with telltale-maven-plugin or `telltale weave`. If an IDE compiles the classes, run with"
                + " -javaagent:telltale-agent.jar.");
    }

    private static void quietly(Runnable check) {
        try {
            check.run();
        } catch (RuntimeException | LinkageError | VirtualMachineError checkFailed) {
            // The check is only advice. It must not stop the library or the program from starting.
        }
    }
}
