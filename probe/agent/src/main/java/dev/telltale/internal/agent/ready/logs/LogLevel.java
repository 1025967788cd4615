package dev.telltale.internal.agent.ready.logs;

/** The levels that all logging libraries share, the most severe first. */
enum LogLevel {
    ERROR,
    WARN,
    INFO,
    DEBUG,
    TRACE;

    private static final LogLevel[] ALL = values();

    /**
     * Maps a library's number for a level, where larger is more severe.
     *
     * @param lowest the library's numbers for ERROR, WARN, INFO and DEBUG
     */
    static LogLevel of(int severity, int[] lowest) {
        int index = 0;
        while (index < lowest.length && severity < lowest[index]) {
            index++;
        }
        return ALL[index];
    }

    boolean isAtLeast(LogLevel other) {
        return compareTo(other) <= 0;
    }
}
