package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.model.FrameIngester;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.ModelPersistence;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Feeds a model with the streams of a recording. */
final class ModelSink implements FrameSink, AutoCloseable {
    /** Durations are added one by one, so this limits how long a small file can take to open. */
    static final long MAX_SUMMARY_DURATIONS = 100_000_000;

    private final Model model;
    private final BooleanSupplier stopped;
    private final Map<Integer, FrameIngester> ingesters = new LinkedHashMap<>();
    private final ProfileReader profile;
    private long summaryDurations;
    private long summaryUntimed;

    ModelSink(Model model, BooleanSupplier stopped) {
        this.model = model;
        this.stopped = stopped;
        this.profile = new ProfileReader(model);
    }

    @Override
    public void accept(int program, Frame frame) throws ProtocolException {
        FrameIngester ingester = ingesters.get(program);
        if (ingester == null) {
            ingesters.put(program, model.open(frame.message()));
        } else if (frame.kind() == SUMMARY) {
            summary(frame.message());
        } else if (frame.kind() == PROFILE_STACKS) {
            profile.stacks(ingester.source(), frame);
        } else if (frame.kind() == PROFILE) {
            profile.part(ingester.source(), frame.message());
        } else if (frame.kind() == Frame.STATE && frame.message().text("topic").equals(SavedPaths.TOPIC)) {
            Message saved = frame.message().object("value");
            ModelPersistence.addSums(model, tree -> SavedPaths.addTo(tree, saved));
        } else {
            ingester.accept(frame);
        }
    }

    @Override
    public boolean isFull() {
        return stopped.getAsBoolean();
    }

    @Override
    public void close() {
        ingesters.values().forEach(FrameIngester::close);
        profile.finish();
    }

    /** The whole numbers of a list in a message. */
    static long[] numbers(Message message, String key) {
        return message.fields().get(key) instanceof List<?> list
                ? list.stream()
                        .mapToLong(each -> each instanceof Long number ? number : -1)
                        .toArray()
                : new long[0];
    }

    private void summary(Message summary) throws ProtocolException {
        long count = summary.number("count");
        long[] durations = numbers(summary, "durations");
        long untimed = count;
        boolean valid = count >= 0
                && durations.length % 2 == 0
                && Arrays.stream(durations).allMatch(each -> each >= 0);
        for (int i = 1; valid && i < durations.length; i += 2) {
            valid = durations[i] <= Math.min(untimed, MAX_SUMMARY_DURATIONS - summaryDurations);
            untimed -= durations[i];
            summaryDurations += durations[i];
        }
        if (!valid) {
            throw new ProtocolException("a summary's numbers are out of range");
        }
        untimed = Math.min(untimed, MAX_SUMMARY_DURATIONS - summaryUntimed);
        summaryUntimed += untimed;
        ModelPersistence.addSummary(model, summary.text("name"), count, durations, untimed);
    }
}
