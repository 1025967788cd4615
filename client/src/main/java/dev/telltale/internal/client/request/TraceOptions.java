package dev.telltale.internal.client.request;

/**
 * How to trace methods.
 *
 * @param args whether to record the arguments
 * @param result whether to record what is returned
 * @param where a filter that runs in the program, or empty
 * @param depth how many levels of calls to follow
 * @param force whether to go on if very many methods match, or none
 * @param keep whether the trace stays when this console disconnects
 */
public record TraceOptions(boolean args, boolean result, String where, int depth, boolean force, boolean keep) {}
