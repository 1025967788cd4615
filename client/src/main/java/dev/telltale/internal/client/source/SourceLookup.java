package dev.telltale.internal.client.source;

import java.util.List;

/** The result of looking for a frame's source. */
public sealed interface SourceLookup {
    /**
     * The lines around a frame's own. They are the file's text, so escape them as any other text from the program.
     *
     * @param firstLine the number of the first of the lines, counted from 1
     * @param lines with tabs as spaces, and without the indentation that they all share
     * @param changed whether the file is newer than the program's code
     */
    record Found(SourceFile file, int line, int firstLine, List<String> lines, boolean changed)
            implements SourceLookup {
        public static final String CHANGED =
                "The file has changed since the program was built or started, so the line may have moved.";

        /** The frame's own line. */
        public String text() {
            return lines.get(line - firstLine).strip();
        }
    }

    /**
     * @param reason a sentence for the user
     * @param needsPath whether a source path could help
     */
    record Missing(String reason, boolean needsPath) implements SourceLookup {}
}
