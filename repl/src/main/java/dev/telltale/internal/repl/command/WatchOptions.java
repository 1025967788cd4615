package dev.telltale.internal.repl.command;

import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.filter.Filter;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of every command that watches. Declare {@code @Mixin WatchOptions options = new WatchOptions()}. */
public final class WatchOptions {
    private String where = "";
    private Filter filter = Filter.ALL;
    private long count = Long.MAX_VALUE;

    @Option(
            names = "--for",
            paramLabel = "TIME",
            converter = Time.class,
            description = "Stop after this long, such as 5s or 2m")
    private long forNanos = Long.MAX_VALUE;

    /** Reads a time such as 5s, as nanoseconds. */
    public static final class Time implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            long nanos = Durations.parseNanos(text).orElse(0);
            if (nanos <= 0) {
                throw new TypeConversionException(
                        "\"" + text + "\" is not a time. Give a number above zero and a unit (" + Durations.UNITS
                                + "), such as 5s.");
            }
            return nanos;
        }
    }

    @Option(names = "--where", paramLabel = "FILTER", description = "Only what passes the filter; see `help filters`")
    void setWhere(String text) {
        filter = Filter.parse(text);
        where = text;
    }

    @Option(names = "--count", paramLabel = "N", description = "Stop after this many")
    void setCount(String text) {
        count = text.matches("\\d{1,18}") ? Long.parseLong(text) : 0;
        if (count == 0) {
            throw new TypeConversionException("--count takes a whole number above zero, and not \"" + text + "\".");
        }
    }

    /** As typed, for sending to a program; empty for none. */
    public String where() {
        return where;
    }

    /** {@link Filter#ALL} for none. */
    public Filter filter() {
        return filter;
    }

    /** {@link Long#MAX_VALUE} for no limit. */
    public long forNanos() {
        return forNanos;
    }

    /** {@link Long#MAX_VALUE} for no limit. */
    public long count() {
        return count;
    }

    /** Whether the user said when to stop. */
    public boolean isBounded() {
        return forNanos != Long.MAX_VALUE || count != Long.MAX_VALUE;
    }

    /** Gives a time limit to a command that would otherwise never end. */
    public void defaultFor(long nanos) {
        forNanos = isBounded() ? forNanos : nanos;
    }
}
