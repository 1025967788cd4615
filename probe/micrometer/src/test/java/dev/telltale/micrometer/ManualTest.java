package dev.telltale.micrometer;

import static dev.telltale.junit.Expected.span;

import dev.telltale.internal.testing.Manual;
import dev.telltale.junit.CaptureEvents;
import dev.telltale.junit.CapturedEvents;
import java.lang.reflect.Method;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    @Test
    @CaptureEvents
    void theManualsHandlerShowsAnObservation(@TempDir Path directory, CapturedEvents events) throws Exception {
        String source = """
                import dev.telltale.micrometer.*;
                import io.micrometer.observation.*;
                class Page {
                    static void run() {
                        ObservationRegistry registry = ObservationRegistry.create();
                        %s
                        Observation.start("manual.work", registry).stop();
                    }
                }""".formatted(Manual.javaBlocks("docs/bridges.md").get(0));

        try (URLClassLoader classes = Manual.compile(directory, source)) {
            Method run = classes.loadClass("Page").getDeclaredMethod("run");
            run.setAccessible(true);
            run.invoke(null);
        }

        events.assertSeen(span("manual.work"));
    }
}
