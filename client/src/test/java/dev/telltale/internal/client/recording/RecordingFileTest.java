package dev.telltale.internal.client.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Checksum;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.RecordingHeader;
import dev.telltale.internal.testing.Release;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingFileTest {
    @TempDir
    Path directory;

    private static byte[] formatOne() throws IOException {
        return resource("format-1.telltale");
    }

    private static byte[] resource(String name) throws IOException {
        return Files.readAllBytes(
                Release.fileOrCopy("client/src/test/resources/dev/telltale/internal/client/recording/" + name));
    }

    /** The file was written by the probe of 0.1.0. It must never be made again, and every release must pass this. */
    @Test
    void formatOneOpens() throws Exception {
        Opened opened = Opened.of(file(formatOne()));

        assertThat(opened.status()).isEqualTo(new Feed.Status(Feed.Phase.ENDED, "", 1));
        assertThat(Opened.counts(opened.model()))
                .containsEntry("shop.request.start", 4L)
                .containsEntry("shop.request.stop", 3L)
                .containsEntry("shop.request.exception", 1L)
                .containsEntry("shop.db.query.stop", 36L)
                .containsEntry("shop.cache.hit", 3L);
        assertThat(opened.row("shop.job").maxNanos()).isEqualTo(250_000_000);
        assertThat(opened.model().name("shop.request.stop").orElseThrow().description())
                .isEqualTo("Serves a page");
        Trace order = opened.model().traces().stream()
                .filter(trace -> "/orders/2".equals(trace.root().field("path")))
                .findFirst()
                .orElseThrow();
        assertThat(order.root().thread()).isEqualTo("main");
        assertThat(order.root().field("cart")).isEqualTo(Map.of("items", List.of(1L, 2.5, "Gr\u00fc\u00dfe")));
        assertThat(order.root().children())
                .hasSize(12)
                .allMatch(query -> query.field("rows").equals(1L));
        assertThat(order.root().marks()).extracting(EventRecord::name).containsExactly("shop.cache.hit");
        assertThat(opened.model().traces())
                .filteredOn(Trace::failed)
                .extracting(Trace::traceId)
                .containsExactly("0123456789abcdef0123456789abcdef");
        assertThat(new Doctor(opened.model()).examine())
                .extracting(finding -> finding.rule().id() + " " + finding.subject())
                .containsExactly("repeated-child shop.db.query", "failed-handler audit");
    }

    /** As above, for what only a console writes: several programs, summaries, saved paths and checksums. */
    @Test
    void formatOneAsItIsSavedOpens() throws Exception {
        Opened opened = Opened.of(file(resource("format-1-saved.telltale")));

        assertThat(opened.status()).isEqualTo(new Feed.Status(Feed.Phase.ENDED, "", 1));
        assertThat(opened.model().sources()).extracting(ProgramRun::name).containsExactly("web", "api");
        assertThat(opened.row("request").count()).isEqualTo(301);
        assertThat(opened.row("request").maxNanos()).isEqualTo(90 * Script.MS);
        assertThat(opened.model().totals().dropped()).isEqualTo(7);
        assertThat(opened.model().merged().count()).isEqualTo(301);
        assertThat(opened.model().merged().totalNanos()).isEqualTo(390 * Script.MS);
        assertThat(opened.model().traces())
                .hasSizeLessThan(301)
                .filteredOn(Trace::failed)
                .singleElement()
                .satisfies(trace -> assertThat(trace.spans())
                        .extracting(span -> span.name() + "@" + span.source().name())
                        .containsExactly("request@web", "serve@api", "query@api"));
    }

    @Test
    void noFlippedByteBeforeTheGoodbyePassesUnnoticed() throws Exception {
        Script script = new Script("shop");
        script.span("job", 0, Script.MS, Script.MS, "customer", "c-17", "cents", 4_200);
        byte[] whole = Files.readAllBytes(script.write(directory.resolve("sound.telltale")));
        int goodbye = new Checksum().encode(Frame.json(Frame.BYE, Map.of("reason", "closed"))).length;
        assertThat(Opened.of(file(whole)).status().message()).isEmpty();

        for (int at = RecordingHeader.BYTES; at < whole.length - goodbye; at++) {
            byte[] damaged = whole.clone();
            damaged[at] ^= (byte) (1 << at % 8);

            assertThat(Opened.of(file(damaged)).status().message())
                    .as("byte %d", at)
                    .containsAnyOf("is damaged at byte", "is cut off");
        }
    }

    @Test
    void aFileCutAnywhereOpensUpToItsLastWholeBatchWithAWarning() throws Exception {
        byte[] whole = formatOne();
        long before = 0;
        for (int length = 400; length < whole.length; length += length < whole.length - 120 ? 97 : 1) {
            Opened opened = Opened.of(file(Arrays.copyOf(whole, length)));

            assertThat(opened.status().phase()).isEqualTo(Feed.Phase.ENDED);
            assertThat(opened.status().message()).contains("is cut off");
            assertThat(opened.model().totals().received()).isGreaterThanOrEqualTo(before);
            before = opened.model().totals().received();
        }
        assertThat(before).isEqualTo(Opened.of(file(whole)).model().totals().received());
    }

    @Test
    void anyDamageEndsWithASentenceAndNeverAnException() throws Exception {
        byte[] whole = formatOne();
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 600; round++) {
            byte[] damaged = whole.clone();
            for (int flips = 0; flips < 3; flips++) {
                damaged[16 + random.nextInt(whole.length - 16)] = (byte) random.nextInt();
            }
            Opened opened = Opened.of(file(damaged));

            assertThat(opened.status().message()).as("round %d", round).doesNotContain("Exception");
            assertThat(new Doctor(opened.model()).examine()).doesNotContainNull();
            refused += opened.status().message().contains("is damaged at byte") ? 1 : 0;
        }
        assertThat(refused).isGreaterThan(100);
    }

    @Test
    void theRangeThatADamagedFileSuggestsOpens() throws Exception {
        Script script = new Script("shop");
        for (int i = 0; i < 100; i++) {
            script.span("job", 0, i * 100L * Script.MS, Script.MS);
        }
        byte[] bytes = Files.readAllBytes(script.write(directory.resolve("sound.telltale")));
        Arrays.fill(bytes, bytes.length / 2, bytes.length / 2 + 200, (byte) -1);
        String message = Opened.of(file(bytes)).status().message();

        String suggested = message.replaceAll(".* as (.*)\\.$", "$1");
        Opened part = Opened.of(RecordingTarget.narrowed(suggested).orElseThrow());

        assertThat(part.status().phase()).isEqualTo(Feed.Phase.ENDED);
        assertThat(part.row("job").count()).isBetween(40L, 55L);
    }

    @Test
    void zerosAfterAPowerCutAreACutAndNoDamage() throws Exception {
        byte[] whole = formatOne();
        Opened opened = Opened.of(file(Arrays.copyOf(whole, whole.length + 4096)));

        assertThat(opened.status().message()).contains("is cut off");
        assertThat(opened.row("shop.db.query").count()).isEqualTo(36);
    }

    @Test
    void foreignAndNewerFilesAreNamedForWhatTheyAre() throws Exception {
        byte[] newer = formatOne();
        newer[12] = 2;
        String asText = new String(formatOne(), StandardCharsets.ISO_8859_1);

        assertRefused(newer, "format 2, from a newer Telltale");
        assertRefused(new byte[0], "is empty");
        assertRefused(Arrays.copyOf(newer, 7), "is cut off");
        assertRefused(new byte[] {0x1f, (byte) 0x8b, 8}, "Unpack it");
        assertRefused("Some text".getBytes(StandardCharsets.UTF_8), "is not a Telltale recording");
        assertRefused(asText.replace("\r\n", "\n").getBytes(StandardCharsets.ISO_8859_1), "conversion to text");
        assertRefused(asText.getBytes(StandardCharsets.UTF_16), "conversion to text");
        assertThatThrownBy(() -> Opened.of(directory.resolve("absent"))).hasMessageContaining("does not exist");
    }

    @Test
    void aSummaryCannotCostUnboundedTime() throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(formatOne());
        bytes.write(Frame.json(
                        FrameSink.SUMMARY,
                        Map.of("name", "shop.job.stop", "count", 1L << 60, "durations", List.of(5, 1L << 60)))
                .encode());

        assertThat(Opened.of(file(bytes.toByteArray())).status().message()).contains("out of range");
    }

    @Test
    void anExistingFileIsReplacedOnlyWhenAskedAndOnlyByAWholeOne() throws Exception {
        Path file = Files.writeString(directory.resolve("kept"), "old");

        assertThatThrownBy(() -> NewFile.create(file, false)).hasMessageContaining("exists, and is left as it is");
        try (NewFile abandoned = NewFile.create(file, true)) {
            abandoned.stream().write('x');
        }
        assertThat(file).hasContent("old");
        try (NewFile finished = NewFile.create(file, true)) {
            finished.stream().write('y');
            finished.keep();
        }
        assertThat(file).hasContent("y");
        assertThat(directory.toFile().list()).containsExactly("kept");
    }

    private void assertRefused(byte[] bytes, String words) {
        assertThatThrownBy(() -> Opened.of(file(bytes)))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining(words);
    }

    private Path file(byte[] bytes) throws IOException {
        return Files.write(directory.resolve("test.telltale"), bytes);
    }
}
