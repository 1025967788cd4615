package dev.telltale.internal.client.model;

/**
 * The whole stream so far. Times are since 1970, by the program's clock, and 0 before the first tick.
 *
 * @param received events that arrived as records
 * @param dropped events that arrived as a count only
 * @param rate of both together, a second
 */
public record StreamTotals(long received, long dropped, double rate, long sinceNanos, long nowNanos) {}
