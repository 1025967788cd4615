package dev.telltale.internal.protocol.sample;

import dev.telltale.internal.protocol.Message;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One thread, in the answer to the command {@code threads}.
 *
 * @param cpu the share of one core that it has used lately, from 0 to 1; -1 if unknown, as for a virtual thread
 * @param span the name of the span that it is in, or empty
 * @param spanId 0 for none
 * @param lock the lock that it waits for, or empty
 * @param owner the name of the thread that holds that lock, or a connection of that pool; empty if unknown
 * @param ownerId -1 if unknown
 */
public record ThreadSnapshot(
        long id,
        String name,
        boolean virtual,
        Activity activity,
        double cpu,
        String span,
        long spanId,
        String lock,
        String owner,
        long ownerId,
        boolean deadlock,
        CallStack stack) {

    /** Plain values. Stacks are lists of indexes into one list of frames, since threads share most of theirs. */
    public static Map<String, Object> toReply(List<ThreadSnapshot> threads, int omitted) {
        Map<CodeLocation, Integer> indexes = new LinkedHashMap<>();
        List<Map<String, Object>> entries = new ArrayList<>();
        for (ThreadSnapshot thread : threads) {
            Map<String, Object> entry = new LinkedHashMap<>();
            entry.put("id", thread.id);
            entry.put("name", thread.name);
            entry.put("virtual", thread.virtual);
            entry.put("state", thread.activity.id());
            entry.put("cpu", thread.cpu);
            entry.put("span", thread.span);
            entry.put("spanId", thread.spanId);
            entry.put("lock", thread.lock);
            entry.put("owner", thread.owner);
            entry.put("ownerId", thread.ownerId);
            entry.put("deadlock", thread.deadlock);
            entry.put(
                    "stack",
                    thread.stack.frames().stream()
                            .map(frame -> indexes.computeIfAbsent(frame, key -> indexes.size()))
                            .toList());
            entries.add(entry);
        }
        List<Map<String, Object>> frames = new ArrayList<>();
        for (CodeLocation frame : indexes.keySet()) {
            frames.add(Map.of(
                    "class", frame.className(),
                    "method", frame.method(),
                    "file", frame.file(),
                    "line", frame.line(),
                    "origin", frame.origin().name().toLowerCase(Locale.ROOT)));
        }
        return Map.of("threads", entries, "frames", frames, "omitted", omitted);
    }

    public static List<ThreadSnapshot> ofReply(Message reply) {
        List<CodeLocation> frames =
                reply.objects("frames").stream().map(ThreadSnapshot::frame).toList();
        return reply.objects("threads").stream()
                .map(entry -> new ThreadSnapshot(
                        entry.number("id"),
                        entry.text("name"),
                        entry.flag("virtual"),
                        Activity.ofId(entry.text("state")),
                        entry.fields().get("cpu") instanceof Number cpu ? cpu.doubleValue() : -1,
                        entry.text("span"),
                        entry.number("spanId"),
                        entry.text("lock"),
                        entry.text("owner"),
                        entry.number("ownerId"),
                        entry.flag("deadlock"),
                        stack(entry.fields().get("stack"), frames)))
                .toList();
    }

    private static CodeLocation frame(Message frame) {
        CodeLocation.Origin origin = switch (frame.text("origin")) {
            case "application" -> CodeLocation.Origin.APPLICATION;
            case "jdk" -> CodeLocation.Origin.JDK;
            default -> CodeLocation.Origin.LIBRARY;
        };
        return new CodeLocation(
                frame.text("class"), frame.text("method"), frame.text("file"), (int) frame.number("line"), origin);
    }

    private static CallStack stack(@Nullable Object indexes, List<CodeLocation> frames) {
        List<CodeLocation> stack = new ArrayList<>();
        if (indexes instanceof List<?> list) {
            for (Object index : list) {
                if (index instanceof Long at && at >= 0 && at < frames.size()) {
                    stack.add(frames.get(at.intValue()));
                }
            }
        }
        return CallStack.of(stack);
    }
}
