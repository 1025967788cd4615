package dev.telltale.internal.client.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealProgramTest {
    @TempDir
    Path directory;

    @Test
    void aProgramWithNoConsoleRecordsEverythingByItsExit() throws Exception {
        Path file = directory.resolve("run.telltale");
        try (Child child = start(List.of("-Dtelltale.record=" + file))) {
            assertThat(child.awaitExit()).isZero();
        }

        Opened opened = Opened.of(file);
        assertThat(opened.status().message()).isEmpty();
        assertThat(opened.row("shop.db.query").count()).isEqualTo(36);
        assertThat(opened.model().handlers()).extracting(HandlerRow::state).containsExactly("failed");

        String bytes = Files.readString(file, StandardCharsets.ISO_8859_1);
        Files.writeString(file, bytes.replace("shop.db.query", "shop.db.qwery"), StandardCharsets.ISO_8859_1);
        assertThat(Opened.of(file).status().message()).contains("is damaged at byte");
    }

    @Test
    void aKilledProgramsRecordingOpensWithAWarning() throws Exception {
        Path file = directory.resolve("killed.telltale");
        try (Child child = start(List.of("-Dtelltale.record=" + file), "stay")) {
            child.awaitLine("worked");
            await().atMost(Child.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> Opened.of(file).row("shop.job").count() == 1);
        }

        Opened opened = Opened.of(file);
        assertThat(opened.status().phase()).isEqualTo(Feed.Phase.ENDED);
        assertThat(opened.status().message()).contains("is cut off");
        assertThat(opened.row("shop.db.query").count()).isEqualTo(36);
    }

    @Test
    void aConsoleRecordsTwoProgramsInOneFileUntilTheyExit() throws Exception {
        Path file = directory.resolve("both.telltale");
        try (Child web = start(List.of("-Dtelltale.listen=true", "-Dtelltale.name=web"), "stay");
                Child api = start(List.of("-Dtelltale.listen=true", "-Dtelltale.name=api"), "stay")) {
            web.awaitLine("worked");
            api.awaitLine("worked");
            ProgramDiscovery discovery = new ProgramDiscovery(directory.resolve("sockets"));
            List<Target> targets = List.of(discovery.resolve("" + web.pid()), discovery.resolve("" + api.pid()));
            try (Recorder recorder = Recorder.start(targets, file, false, Filter.ALL, Long.MAX_VALUE)) {
                for (Child child : List.of(web, api)) {
                    child.send("");
                    child.process().getOutputStream().close();
                }
                assertThat(recorder.awaitEnd(Child.PATIENCE)).isTrue();
                assertThat(recorder.finish().events()).isEqualTo(2 * 85);
            }
        }

        Opened opened = Opened.of(file);
        assertThat(opened.status().message()).isEmpty();
        assertThat(opened.model().sources()).extracting(ProgramRun::name).containsExactly("web", "api");
        assertThat(opened.row("shop.db.query").count()).isEqualTo(72);
    }

    private Child start(List<String> options, String... arguments) throws IOException {
        return Child.java(Jdk.current(), directory.resolve("sockets"), options, RecordedShop.class, arguments);
    }
}
