package dev.telltale.internal.protocol.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleCodecTest {
    private final SampleEncoder encoder = new SampleEncoder();
    private final SampleDecoder decoder = new SampleDecoder();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void roundsComeBackUnchangedAcrossTableResets(int seed) throws Exception {
        Random random = new Random(seed);
        int resets = 0;
        for (int i = 0; i < 700; i++) {
            SampleRound round = round(random);
            Frame frame = encoder.encode(round).get(0);
            resets += frame.bytes()[0] & SampleEncoder.RESET;
            assertThat(decoder.decode(frame)).isEqualTo(round);
        }
        assertThat(resets).isGreaterThan(2);
    }

    @Test
    void aRoundThatWouldOverfillTheTablesIsSplitAndItsUsageCountsOnce() throws Exception {
        Random random = new Random(1);
        List<StackSample> samples = Stream.generate(() -> sample(random, CallStack.MAX_DEPTH))
                .limit(500)
                .toList();
        List<CallSite> sites = List.of(new CallSite(7, stack(random, 9)));
        List<SampleRound> parts = new ArrayList<>();

        for (Frame frame : encoder.encode(new SampleRound(1, 10, 0, SampleRound.JvmUsage.NONE, samples, sites))) {
            parts.add(decoder.decode(frame));
        }

        assertThat(parts.stream().flatMap(part -> part.samples().stream()).toList())
                .isEqualTo(samples);
        assertThat(parts.stream().flatMap(part -> part.callSites().stream()).toList())
                .isEqualTo(sites);
        assertThat(parts.stream().mapToLong(SampleRound::intervalNanos).sum()).isEqualTo(10);
    }

    @Test
    void valuesOutOfRangeAreLimitedAndDoNotBreakTheStream() throws Exception {
        StackSample wild = new StackSample(
                1, "\u20ac".repeat(5_000), 0, Activity.RUNNING, CallStack.EMPTY, 1, Long.MAX_VALUE, -1, 0, null);
        SampleRound round = new SampleRound(0, -5, 0, new SampleRound.JvmUsage(0, -1, 0, -1), List.of(wild), List.of());

        StackSample read =
                decoder.decode(encoder.encode(round).get(0)).samples().get(0);

        assertThat(read.thread()).hasSize(SampleEncoder.MAX_TEXT_CHARS);
        assertThat(List.of(read.weightNanos(), read.allocatedBytes())).containsExactly(SampleEncoder.MAX_QUANTITY, 0L);
    }

    @Test
    void aFrameThatIsCutAnywhereIsReportedAsDamaged() {
        Frame whole = encoder.encode(round(new Random(4))).get(0);
        for (int length = 0; length < whole.length(); length++) {
            Frame cut = new Frame(Frame.SAMPLES, whole.bytes(), 0, length);
            assertThatThrownBy(() -> new SampleDecoder().decode(cut))
                    .isInstanceOf(ProtocolException.class)
                    .hasMessage("a frame of stack samples is damaged");
        }
    }

    @Test
    void aFrameThatNeedsAMissedOneIsReportedAsDamaged() {
        SampleRound round = round(new Random(5));
        encoder.encode(round);
        Frame second = encoder.encode(round).get(0);

        assertThatThrownBy(() -> decoder.decode(second)).hasMessageContaining("damaged");
    }

    private static SampleRound round(Random random) {
        return new SampleRound(
                random.nextLong(),
                quantity(random),
                quantity(random),
                new SampleRound.JvmUsage(quantity(random), quantity(random), quantity(random), quantity(random)),
                Stream.generate(() -> sample(random, random.nextInt(60)))
                        .limit(1 + random.nextInt(6))
                        .toList(),
                Stream.generate(() -> new CallSite(random.nextLong(), stack(random, 5)))
                        .limit(random.nextInt(3))
                        .toList());
    }

    private static StackSample sample(Random random, int depth) {
        StackSample.Blocker blocker = random.nextInt(4) > 0
                ? null
                : new StackSample.Blocker(
                        "lock@" + random.nextInt(), "", activity(random), stack(random, 20), random.nextBoolean());
        return new StackSample(
                random.nextLong(),
                "gr\u00fc\u00dfe-" + random.nextInt(50),
                random.nextLong(),
                activity(random),
                stack(random, depth),
                quantity(random),
                quantity(random),
                quantity(random),
                quantity(random),
                blocker);
    }

    /** The outer frames have few variants, so that stacks share them. */
    private static CallStack stack(Random random, int depth) {
        CallStack stack = CallStack.EMPTY;
        for (int i = 0; i < depth; i++) {
            int variant = random.nextInt(1 + i);
            stack = stack.push(new CodeLocation(
                    "com.acme.C" + variant,
                    "m",
                    variant % 2 == 0 ? "" : "C.java",
                    variant + CodeLocation.NATIVE,
                    CodeLocation.Origin.values()[variant % 3]));
        }
        return stack;
    }

    private static Activity activity(Random random) {
        return Activity.values()[random.nextInt(Activity.values().length)];
    }

    private static long quantity(Random random) {
        return random.nextLong() >>> (14 + random.nextInt(50));
    }
}
