package dev.telltale.internal.protocol.sample;

/** The stack on which a span was started. */
public record CallSite(long span, CallStack stack) {}
