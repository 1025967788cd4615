package dev.telltale.internal.client.model;

import java.util.List;

/** A spannable prefix, and the full names of its registered events: start, stop and perhaps exception. */
public record PrefixInfo(String prefix, List<String> events) {}
