package dev.telltale.metrics;

/** The unit of a measurement. Times convert to times, and sizes to sizes. */
public enum Unit {
    NANOSECONDS,
    MICROSECONDS,
    MILLISECONDS,
    SECONDS,
    BYTES,
    /** 1,000 bytes. */
    KILOBYTES,
    MEGABYTES,
    GIGABYTES,
    /** 1,024 bytes. */
    KIBIBYTES,
    MEBIBYTES,
    GIBIBYTES
}
