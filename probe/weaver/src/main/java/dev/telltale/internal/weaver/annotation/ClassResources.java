package dev.telltale.internal.weaver.annotation;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads the class files and other resources that a class being woven can see. */
interface ClassResources {
    /** Where the processor and the weaver keep their files about a class. */
    String NOTES = "META-INF/telltale/";

    /** Returns null if there is none, or it cannot be read. */
    byte @Nullable [] read(String path);

    static ClassResources of(ClassLoader loader) {
        return path -> {
            try (InputStream in = loader.getResourceAsStream(path)) {
                return in == null ? null : in.readAllBytes();
            } catch (IOException unreadable) {
                return null;
            }
        };
    }
}
