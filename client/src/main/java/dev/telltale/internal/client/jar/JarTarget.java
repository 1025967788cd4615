package dev.telltale.internal.client.jar;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.FrameIngester;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.index.IndexReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A plain, shaded or Spring Boot jar, or a war. It fills the registry and has no events. */
public record JarTarget(Path file) implements Target {
    private static final byte[] ZIP_MAGIC = {'P', 'K'};

    /** The file's name is checked too, because a jar may begin with a launch script. */
    public static boolean isJar(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return file.toString().matches("(?is).*\\.[jw]ar") || Arrays.equals(in.readNBytes(2), ZIP_MAGIC);
        } catch (IOException unreadable) {
            return false;
        }
    }

    @Override
    public String label() {
        return String.valueOf(file.getFileName());
    }

    @Override
    public boolean isLive() {
        return false;
    }

    @Override
    public Feed open(Model model) throws ClientException {
        List<String> problems = new ArrayList<>();
        IndexReader index = new IndexReader(problems::add);
        try (ZipFile jar = new ZipFile(file.toFile())) {
            index.readJar(jar);
            index.readNestedJars(jar);
            List<Map<String, Object>> names = RegistryEntries.of(index.classes());
            try (FrameIngester ingester = model.open(Message.of(Map.of("name", label())))) {
                ingester.accept(Frame.json(Frame.REGISTRY, Map.of("names", names)));
            }
            if (names.isEmpty()) {
                problems.add(label() + " declares no events. Annotate its code with @Traced or @Emits, and compile it"
                        + " with telltale-processor.");
            }
        } catch (ZipException | IllegalArgumentException e) {
            throw new ClientException(file + " is not a jar, or is damaged. Build or copy it again.", e);
        } catch (IOException e) {
            throw new ClientException(file + " cannot be read: " + e.getMessage() + ".", e);
        }
        String more = problems.size() > 1 ? " (and " + (problems.size() - 1) + " more)" : "";
        return new Read(this, new Feed.Status(Feed.Phase.ENDED, problems.isEmpty() ? "" : problems.get(0) + more, 1));
    }

    private record Read(Target target, Status status) implements Feed {
        @Override
        public CompletableFuture<Status> ended() {
            return CompletableFuture.completedFuture(status);
        }

        @Override
        public void close() {}
    }
}
