package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.jar.JarTarget;
import dev.telltale.internal.client.recording.RecordingTarget;
import java.nio.file.Path;

/** Decides whether a file is a jar or a recording. */
public final class FileFeeds {
    private FileFeeds() {}

    /** A file that is neither is refused when it is opened. */
    public static Target target(Path file) {
        return JarTarget.isJar(file) ? new JarTarget(file) : new RecordingTarget(file);
    }
}
