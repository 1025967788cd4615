package dev.telltale.internal.server;

import java.io.File;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where the program's files are, so that a console can find its source code. */
final class ProgramPlaces {
    private static final int MAX_CLASS_PATH_CHARS = 100_000;

    private ProgramPlaces() {}

    /** These fields, with those of the places added. */
    static Map<String, Object> addedTo(Map<String, Object> hello) {
        Map<String, Object> fields = new HashMap<>(hello);
        fields.put("directory", System.getProperty("user.dir", ""));
        fields.put("javaHome", System.getProperty("java.home", ""));
        fields.put("classPath", classPath());
        fields.put("started", startedMillis());
        return fields;
    }

    private static List<String> classPath() {
        String joined = System.getProperty("java.class.path", "")
                + File.pathSeparator
                + System.getProperty("jdk.module.path", "");
        List<String> entries = new ArrayList<>();
        int chars = 0;
        for (String entry : joined.split(File.pathSeparator, -1)) {
            chars += entry.length();
            if (!entry.isEmpty() && chars <= MAX_CLASS_PATH_CHARS) {
                entries.add(entry);
            }
        }
        return entries;
    }

    private static long startedMillis() {
        try {
            return ProcessHandle.current()
                    .info()
                    .startInstant()
                    .map(Instant::toEpochMilli)
                    .orElse(0L);
        } catch (RuntimeException unreadable) {
            return 0;
        }
    }
}
