package dev.telltale.internal.discovery;

import dev.telltale.internal.decorator.Decoration;
import dev.telltale.internal.traced.Tracing;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** A class file as text, which is enough to tell whether its constants name a class. */
record ClassFileText(String bytes) {
    private static final int MAX_BYTES = 4 << 20;

    static ClassFileText of(InputStream in) throws IOException {
        return new ClassFileText(new String(in.readNBytes(MAX_BYTES), StandardCharsets.ISO_8859_1));
    }

    boolean mentions(String className) {
        return bytes.contains(className.replace('.', '/'));
    }

    boolean isWoven() {
        return mentions(Tracing.class.getName()) || mentions(Decoration.class.getName());
    }
}
