package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A kind of handler that a console can attach.
 *
 * @param description empty if the kind is not loaded
 * @param loaded false if the program gets this kind only when the agent is loaded
 */
public record HandlerKindInfo(String name, String description, boolean loaded) {
    /** The agent's kinds, each with an example of its options. A console offers them before the agent can be asked. */
    private static final Map<String, String> AGENT_KINDS = Map.of(
            "json", "file=/tmp/events.jsonl sample=10%",
            "webhook", "format=slack level=error throttle=5/m",
            "async", "shards=2 capacity=10000");

    /** The kinds in a reply and those of the agent, sorted by name. */
    public static List<HandlerKindInfo> listOf(Message reply) {
        Map<String, HandlerKindInfo> kinds = new TreeMap<>();
        AGENT_KINDS.keySet().forEach(name -> kinds.put(name, new HandlerKindInfo(name, "", false)));
        for (Message kind : reply.objects("kinds")) {
            kinds.put(kind.text("name"), new HandlerKindInfo(kind.text("name"), kind.text("description"), true));
        }
        return List.copyOf(kinds.values());
    }

    public static boolean isInAgent(String name) {
        return AGENT_KINDS.containsKey(name);
    }

    /** Empty if the console knows of no options for this kind. */
    public String exampleOptions() {
        return AGENT_KINDS.getOrDefault(name, "");
    }
}
