package dev.telltale.internal.protocol.sample;

import dev.telltale.internal.protocol.Frame;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns rounds into frames for one reader. Each text, code location and stack is sent once and then named by its number,
 * so the reader must get every frame that this returns. docs/protocol.md has the layout. It is not thread-safe.
 */
public final class SampleEncoder {
    /** A table that has grown past this is started again with the next round. */
    private static final int FULL_TABLE = 30_000;

    /** With at most this many stack frames in a round, the tables stay within what a decoder accepts. */
    private static final int MAX_ROUND_WEIGHT = 40_000;

    /** The largest time, size or count. With this bound, sums of them do not overflow in practice. */
    static final long MAX_QUANTITY = 1L << 50;

    static final int MAX_TEXT_CHARS = 1_000;
    static final int RESET = 1;
    static final int HAS_BLOCKER = 1;
    static final int DEADLOCK = 2;

    private final Map<String, Integer> texts = new HashMap<>();
    private final Map<CodeLocation, Integer> locations = new HashMap<>();
    private final Map<CallStack, Integer> stacks = new HashMap<>();
    private final Section newTexts = new Section();
    private final Section newLocations = new Section();
    private final Section newStacks = new Section();
    private boolean begun;

    /** A count of entries, and their bytes. */
    private static final class Section {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int count;

        void add(long... numbers) {
            count++;
            for (long number : numbers) {
                write(bytes, number);
            }
        }

        void moveTo(ByteArrayOutputStream frame) {
            write(frame, count);
            frame.writeBytes(bytes.toByteArray());
            bytes.reset();
            count = 0;
        }
    }

    /** One frame, or several for a very large round. Only the first has the round's interval, cost and usage. */
    public List<Frame> encode(SampleRound round) {
        List<Frame> frames = new ArrayList<>(1);
        List<StackSample> samples = round.samples();
        List<CallSite> sites = round.callSites();
        do {
            int weight = 0;
            int sampleCount = 0;
            int siteCount = 0;
            while (sampleCount < samples.size() && weight < MAX_ROUND_WEIGHT) {
                StackSample sample = samples.get(sampleCount++);
                StackSample.Blocker blocker = sample.blocker();
                weight += 1
                        + sample.stack().depth()
                        + (blocker == null ? 0 : blocker.holderStack().depth());
            }
            while (siteCount < sites.size() && weight < MAX_ROUND_WEIGHT) {
                weight += 1 + sites.get(siteCount++).stack().depth();
            }
            boolean first = frames.isEmpty();
            frames.add(frame(new SampleRound(
                    round.timeNanos(),
                    first ? round.intervalNanos() : 0,
                    first ? round.costNanos() : 0,
                    first ? round.usage() : SampleRound.JvmUsage.NONE,
                    samples.subList(0, sampleCount),
                    sites.subList(0, siteCount))));
            samples = samples.subList(sampleCount, samples.size());
            sites = sites.subList(siteCount, sites.size());
        } while (!samples.isEmpty() || !sites.isEmpty());
        return frames;
    }

    private Frame frame(SampleRound round) {
        boolean reset = !begun || stacks.size() > FULL_TABLE || texts.size() > FULL_TABLE;
        begun = true;
        if (reset) {
            texts.clear();
            locations.clear();
            stacks.clear();
        }
        Section samples = new Section();
        round.samples().forEach(sample -> add(samples, sample));
        Section sites = new Section();
        round.callSites().forEach(site -> sites.add(site.span(), stack(site.stack())));

        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        SampleRound.JvmUsage usage = round.usage();
        for (long number : new long[] {
            reset ? RESET : 0,
            round.timeNanos(),
            quantity(round.intervalNanos()),
            quantity(round.costNanos()),
            quantity(usage.gcNanos()),
            quantity(usage.cpuNanos()),
            quantity(usage.heapUsedBytes()),
            quantity(usage.heapMaxBytes())
        }) {
            write(frame, number);
        }
        for (Section section : List.of(newTexts, newLocations, newStacks, samples, sites)) {
            section.moveTo(frame);
        }
        return Frame.of(Frame.SAMPLES, frame.toByteArray());
    }

    private void add(Section samples, StackSample sample) {
        StackSample.Blocker blocker = sample.blocker();
        samples.add(
                blocker == null ? 0 : HAS_BLOCKER | (blocker.deadlock() ? DEADLOCK : 0),
                sample.threadId(),
                text(sample.thread()),
                sample.span(),
                sample.activity().ordinal(),
                stack(sample.stack()),
                quantity(sample.count()),
                quantity(sample.weightNanos()),
                quantity(sample.allocatedBytes()),
                quantity(sample.stillNanos()));
        if (blocker != null) {
            write(samples.bytes, text(blocker.lock()));
            write(samples.bytes, text(blocker.holder()));
            write(samples.bytes, blocker.holderActivity().ordinal());
            write(samples.bytes, stack(blocker.holderStack()));
        }
    }

    private int stack(CallStack stack) {
        Deque<CallStack> unsent = new ArrayDeque<>();
        int id = 0;
        for (CallStack part = stack; !part.isEmpty() && id == 0; part = part.caller()) {
            id = stacks.getOrDefault(part, 0);
            if (id == 0) {
                unsent.push(part);
            }
        }
        for (CallStack part : unsent) {
            newStacks.add(id, location(part.top()));
            id = stacks.size() + 1;
            stacks.put(part, id);
        }
        return id;
    }

    private int location(CodeLocation location) {
        Integer id = locations.get(location);
        if (id == null) {
            newLocations.add(
                    text(location.className()),
                    text(location.method()),
                    text(location.file()),
                    Math.max(0, location.line() - CodeLocation.NATIVE),
                    location.origin().ordinal());
            id = locations.size();
            locations.put(location, id);
        }
        return id;
    }

    private int text(String text) {
        Integer id = texts.get(text);
        if (id == null) {
            byte[] bytes =
                    text.substring(0, Math.min(text.length(), MAX_TEXT_CHARS)).getBytes(StandardCharsets.UTF_8);
            newTexts.add(bytes.length);
            newTexts.bytes.writeBytes(bytes);
            id = texts.size();
            texts.put(text, id);
        }
        return id;
    }

    /** A value that is out of range would make the reader refuse the whole stream. */
    private static long quantity(long value) {
        return Math.max(0, Math.min(MAX_QUANTITY, value));
    }

    /** Seven bits a byte, the lowest first. The high bit says that another byte follows. */
    private static void write(ByteArrayOutputStream out, long number) {
        long rest = number;
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
            out.write((int) (rest & 0x7f) | 0x80);
        }
        out.write((int) rest);
    }
}
