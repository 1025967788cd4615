package dev.telltale.internal.protocol.sample;

import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads the frames of one {@link SampleEncoder}, in order. It is not thread-safe. */
public final class SampleDecoder {
    /** Far more than an encoder holds, so that only a damaged stream reaches it. */
    private static final int MAX_TABLE = 200_000;

    private static final int MAX_TABLE_BYTES = 64 << 20;
    private static final int MAX_ENTRIES_IN_A_ROUND = 50_000;

    private static final List<CodeLocation.Origin> ORIGINS = List.of(CodeLocation.Origin.values());

    private final List<String> texts = new ArrayList<>();
    private final List<CodeLocation> locations = new ArrayList<>();
    private final List<CallStack> stacks = new ArrayList<>(List.of(CallStack.EMPTY));
    private long textBytes;
    private byte[] bytes = new byte[0];
    private int at;
    private int end;

    public SampleRound decode(Frame frame) throws ProtocolException {
        bytes = frame.bytes();
        at = frame.offset();
        end = at + frame.length();
        if ((number() & SampleEncoder.RESET) != 0) {
            texts.clear();
            locations.clear();
            stacks.subList(1, stacks.size()).clear();
            textBytes = 0;
        }
        long time = number();
        long interval = quantity();
        long cost = quantity();
        SampleRound.JvmUsage usage = new SampleRound.JvmUsage(quantity(), quantity(), quantity(), quantity());
        readTables();
        List<StackSample> samples = new ArrayList<>();
        for (int left = upTo(MAX_ENTRIES_IN_A_ROUND); left > 0; left--) {
            samples.add(sample());
        }
        List<CallSite> sites = new ArrayList<>();
        for (int left = upTo(MAX_ENTRIES_IN_A_ROUND); left > 0; left--) {
            sites.add(new CallSite(number(), entry(stacks)));
        }
        return new SampleRound(time, interval, cost, usage, samples, sites);
    }

    private void readTables() throws ProtocolException {
        for (int left = upTo(MAX_TABLE - texts.size()); left > 0; left--) {
            int length = upTo(SampleEncoder.MAX_TEXT_CHARS * 3);
            textBytes += length;
            if (length > end - at || textBytes > MAX_TABLE_BYTES) {
                throw damaged();
            }
            texts.add(new String(bytes, at, length, StandardCharsets.UTF_8));
            at += length;
        }
        for (int left = upTo(MAX_TABLE - locations.size()); left > 0; left--) {
            locations.add(new CodeLocation(
                    entry(texts),
                    entry(texts),
                    entry(texts),
                    upTo(Integer.MAX_VALUE) + CodeLocation.NATIVE,
                    entry(ORIGINS)));
        }
        for (int left = upTo(MAX_TABLE - stacks.size()); left > 0; left--) {
            CallStack stack = entry(stacks).push(entry(locations));
            if (stack.depth() > 2 * CallStack.MAX_DEPTH) {
                throw damaged();
            }
            stacks.add(stack);
        }
    }

    private StackSample sample() throws ProtocolException {
        long flags = number();
        return new StackSample(
                number(),
                entry(texts),
                number(),
                Activity.ofCode(number()),
                entry(stacks),
                quantity(),
                quantity(),
                quantity(),
                quantity(),
                (flags & SampleEncoder.HAS_BLOCKER) == 0
                        ? null
                        : new StackSample.Blocker(
                                entry(texts),
                                entry(texts),
                                Activity.ofCode(number()),
                                entry(stacks),
                                (flags & SampleEncoder.DEADLOCK) != 0));
    }

    private <T> T entry(List<T> table) throws ProtocolException {
        return table.get(upTo(table.size() - 1));
    }

    private long quantity() throws ProtocolException {
        long number = number();
        if (number < 0 || number > SampleEncoder.MAX_QUANTITY) {
            throw damaged();
        }
        return number;
    }

    private int upTo(int max) throws ProtocolException {
        long number = number();
        if (number < 0 || number > max) {
            throw damaged();
        }
        return (int) number;
    }

    private long number() throws ProtocolException {
        long number = 0;
        for (int shift = 0; shift < Long.SIZE && at < end; shift += 7) {
            byte next = bytes[at++];
            number |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return number;
            }
        }
        throw damaged();
    }

    private static ProtocolException damaged() {
        return new ProtocolException("a frame of stack samples is damaged");
    }
}
