package dev.telltale.internal.agent.start;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What follows the {@code =} in {@code -javaagent:}: options with commas between them, and values percent-encoded.
 *
 * @param atLaunch whether the agent came with the JVM's command line
 * @param directory the socket directory, or empty for the usual one
 * @param pauses whether the program waits briefly, with no message, for a console that is about to connect
 * @param instruments the ready instrumentation to turn on; {@code all} stands for every kind
 * @param traceOptions fields of the request for the traces, such as {@code args}
 * @param runDirectory where to ask {@code telltale run} whether to start, or empty
 */
public record AgentOptions(
        boolean atLaunch,
        String directory,
        boolean waits,
        boolean pauses,
        List<String> instruments,
        List<String> traces,
        Map<String, Object> traceOptions,
        String runDirectory) {
    /** The options for an instance that starts when the program is already running. */
    AgentOptions withoutWaiting() {
        return new AgentOptions(atLaunch, directory, false, false, List.of(), List.of(), Map.of(), "");
    }

    static AgentOptions parse(@Nullable String text, boolean atLaunch) {
        String directory = "";
        boolean waits = false;
        boolean pauses = false;
        String runDirectory = "";
        Map<String, Object> traceOptions = new HashMap<>();
        List<String> instruments = new ArrayList<>();
        List<String> traces = new ArrayList<>();
        for (String option : (text == null ? "" : text).split(",")) {
            int equals = option.indexOf('=');
            String value = equals < 0
                    ? ""
                    : URLDecoder.decode(option.substring(equals + 1).replace("+", "%2B"), StandardCharsets.UTF_8);
            switch (equals < 0 ? option : option.substring(0, equals)) {
                case "" -> {}
                case "dir" -> directory = value;
                case "wait" -> waits = !value.equals("false");
                // Only "telltale run" passes these, and only to an agent of its own version.
                case "internal.pause" -> pauses = true;
                case "internal.run" -> runDirectory = value;
                case "internal.args" -> traceOptions.put("args", Boolean.valueOf(value));
                case "internal.result" -> traceOptions.put("result", Boolean.valueOf(value));
                case "internal.depth" -> traceOptions.put("depth", Long.valueOf(value));
                case "internal.where" -> traceOptions.put("where", value);
                case "instrument" -> instruments.add(value.isEmpty() ? "all" : value);
                case "trace" -> traces.add(value);
                default ->
                    throw new IllegalArgumentException("\"" + option + "\" is not an option of the agent. Use wait,"
                            + " instrument[=KIND], trace=CLASS#METHOD or dir=DIRECTORY, with commas between them.");
            }
        }
        return new AgentOptions(
                atLaunch,
                directory,
                waits,
                pauses,
                List.copyOf(instruments),
                List.copyOf(traces),
                Map.copyOf(traceOptions),
                runDirectory);
    }
}
