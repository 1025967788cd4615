package dev.telltale.internal.client.jar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.EventInfo;
import dev.telltale.Telltale;
import dev.telltale.internal.client.discovery.FileFeeds;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.Declaration;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JarTargetTest {
    private static final byte[] CLASS = new byte[0];

    private final Model model = new Model();

    @TempDir
    Path directory;

    @Test
    void bootJarListsItsOwnEventsAndThoseOfItsLibraries() throws Exception {
        byte[] library =
                zip(Map.of("lib/Pool.class", CLASS, "META-INF/telltale/lib.Pool.json", span("lib.Pool", "pool")));

        Feed.Status status = open(zip(Map.of(
                "BOOT-INF/classes/app/Shop.class", CLASS,
                "META-INF/telltale/app.Shop.json", span("app.Shop", "shop"),
                "BOOT-INF/lib/library.jar", library)));

        assertThat(status).isEqualTo(new Feed.Status(Feed.Phase.ENDED, "", 1));
        assertThat(model.prefixes()).extracting(PrefixInfo::prefix).containsExactly("pool", "shop");
        assertThat(model.name("pool.stop").orElseThrow().source()).isEqualTo("lib.Pool");
    }

    @Test
    void spanHasTheFieldsThatARunningProbeGivesIt() throws Exception {
        Telltale.span("jar.same");

        open(zip(Map.of("a/A.class", CLASS, "META-INF/telltale/a.A.json", span("a.A", "jar.same"))));

        List<EventInfo> live = Telltale.events().stream()
                .filter(event -> event.name().startsWith("jar.same."))
                .toList();
        assertThat(live).hasSize(3).allSatisfy(event -> {
            NameInfo read = model.name(event.name()).orElseThrow();
            assertThat(texts(read.measurements())).isEqualTo(event.measurements());
            assertThat(texts(read.metadata())).isEqualTo(event.metadata());
        });
    }

    @Test
    void relocatedClassIsFollowedAndDeletedOrPurgedOnesAreLeftOut() throws Exception {
        open(zip(Map.of(
                "shaded/a/Moved.class", CLASS,
                "META-INF/telltale/a.Moved.json", span("a.Moved", "moved"),
                "META-INF/telltale/a.Deleted.json", span("a.Deleted", "deleted"),
                "a/Purged.class", CLASS,
                "META-INF/telltale/a.Purged.json", span("a.Purged", "purged"),
                "META-INF/telltale/a.Purged.purged", "purged".getBytes(UTF_8))));

        assertThat(model.prefixes()).extracting(PrefixInfo::prefix).containsExactly("moved");
        assertThat(model.names()).extracting(NameInfo::source).containsOnly("shaded.a.Moved");
    }

    @Test
    void damagedEntryIsNamedAndTheRestIsRead() throws Exception {
        Feed.Status status = open(zip(Map.of(
                "a/A.class", CLASS,
                "META-INF/telltale/a.A.json", span("a.A", "good"),
                "META-INF/telltale/a.B.json", "{".getBytes(UTF_8),
                "META-INF/telltale/a.C.json", span("a.C", "bad name"))));

        assertThat(status.message()).contains("a.B.json was passed over", "1 more");
        assertThat(model.names()).hasSize(3);
    }

    @Test
    void jarWithNoIndexSaysHowToGetOne() throws Exception {
        assertThat(open(zip(Map.of("a/A.class", CLASS))).message())
                .contains("declares no events", "telltale-processor");
    }

    @Test
    void fileThatIsNoJarOrHasAHugeIndexIsRefused() {
        assertThatThrownBy(() -> open(new byte[0]))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining("not a jar");
        assertThatThrownBy(() -> open(zip(Map.of("META-INF/telltale/a.A.json", new byte[5 << 20]))))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining("4 MiB");
    }

    private Feed.Status open(byte[] jar) throws Exception {
        try (Feed feed =
                FileFeeds.target(Files.write(directory.resolve("app.jar"), jar)).open(model)) {
            return feed.ended().get();
        }
    }

    private static Map<String, String> texts(List<NameInfo.Field> fields) {
        return fields.stream().collect(Collectors.toMap(NameInfo.Field::key, NameInfo.Field::description));
    }

    private static byte[] span(String className, String name) {
        Declaration span = new Declaration(name, true, true, "", List.of(), List.of(), List.of());
        return new ClassIndex(className, List.of(span), List.of()).toJson().getBytes(UTF_8);
    }

    private static byte[] zip(Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
