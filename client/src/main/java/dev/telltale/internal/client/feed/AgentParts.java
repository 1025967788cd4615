package dev.telltale.internal.client.feed;

import dev.telltale.internal.protocol.Message;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What loading the agent adds to a program, which a console must know before it has done so. */
public final class AgentParts {
    /** The handler kinds, each with a hint at its options. */
    public static final Map<String, String> KINDS = Map.of(
            "json", "Optional: file=/tmp/events.jsonl sample=10%",
            "webhook", "Optional: format=slack level=error throttle=5/m",
            "async", "Optional: shards=2 capacity=10000");

    /** Those that only undo or report are not worth loading it for. */
    private static final Set<String> COMMANDS = Set.of(
            "classes", "methods", "trace", "instrument", "jfr", "metric.define", "metric.load", "reporter.start");

    private AgentParts() {}

    /** All that {@code attach} takes, sorted, given the program's reply to {@code kinds}. */
    public static List<String> kindsWith(Message offered) {
        return Stream.concat(offered.objects("kinds").stream().map(kind -> kind.text("name")), KINDS.keySet().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** Whether the agent would answer a request that the program did not know. */
    static boolean serve(String command, Map<String, ?> arguments) {
        return command.equals("attach")
                ? KINDS.containsKey(String.valueOf(arguments.get("kind")))
                : COMMANDS.contains(command);
    }
}
