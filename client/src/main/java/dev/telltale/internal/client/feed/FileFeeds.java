package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.jar.JarTarget;
import dev.telltale.internal.client.recording.RecordingTarget;
import java.nio.file.Path;

/** Tells what sort of target a file is. */
public final class FileFeeds {
    private FileFeeds() {}

    /** A file of no known sort is refused when it is opened. */
    public static Target target(Path file) {
        return JarTarget.isJar(file) ? new JarTarget(file) : new RecordingTarget(file);
    }
}
