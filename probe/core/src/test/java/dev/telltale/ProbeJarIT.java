package dev.telltale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.telltale.internal.testing.Child;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProbeJarIT {
    @Test
    void theJarHoldsOnlyOurPackagesAndNeedsOnlyTheJdk() throws Exception {
        try (JarFile jar = new JarFile(jar().toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("dev/telltale/"));
        }
        StringWriter report = new StringWriter();
        ToolProvider.findFirst("jdeps")
                .orElseThrow()
                .run(new PrintWriter(report), new PrintWriter(report), "--missing-deps", jar().toString());

        // Neither annotations nor a class whose constants were inlined need be present at run time.
        assertThat(report.toString().lines().filter(line -> line.startsWith(" ") && line.contains("not found")))
                .allMatch(line -> line.contains("org.jspecify.annotations")
                        || line.contains("com.google.errorprone.annotations")
                        || line.contains("internal.protocol.Records ")
                        || line.contains("internal.protocol.sample.CallStack "));
    }

    @Test
    void aClassLoaderCanBeCollectedAfterItsProbeIsClosed(@TempDir Path directory) throws Exception {
        WeakReference<ClassLoader> loader = deployUseAndClose(directory);

        await().atMost(Child.PATIENCE).until(() -> {
            System.gc();
            return loader.get() == null;
        });
        try (var sockets = Files.list(directory.resolve("sockets"))) {
            assertThat(sockets).isEmpty();
        }
    }

    /** Runs on the test's thread, which lives on as a server's pooled thread would. */
    private static WeakReference<ClassLoader> deployUseAndClose(Path directory) throws Exception {
        URL[] path = {
            jar().toUri().toURL(),
            ProbeJarIT.class.getProtectionDomain().getCodeSource().getLocation()
        };
        Path recording = directory.resolve("run.telltale");
        System.setProperty("telltale.dir", directory.resolve("sockets").toString());
        System.setProperty("telltale.record", recording.toString());
        try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
            ((Runnable) loader.loadClass(WebApplication.class.getName())
                            .getConstructor()
                            .newInstance())
                    .run();
            assertThat(Files.readAllBytes(recording))
                    .asString(java.nio.charset.StandardCharsets.ISO_8859_1)
                    .contains("web.request.exception", "teapot");
            return new WeakReference<>(loader);
        } finally {
            System.clearProperty("telltale.dir");
            System.clearProperty("telltale.record");
        }
    }

    private static Path jar() throws Exception {
        Path jar = Path.of(Telltale.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        assertThat(jar).isRegularFile();
        return jar;
    }

    public static final class WebApplication implements Runnable {
        private record Order(List<String> items) {}

        @Override
        public void run() {
            try (Listener listener = Telltale.listen()) {
                Objects.requireNonNull(listener.socket().orElse(null), "not listening");
                Telltale.attach("own", "web.**", event -> {});
                Telltale.span("web.request")
                        .with("order", new Order(List.of("teapot")))
                        .start()
                        .fail(new IOException("no"));
            }
        }
    }
}
