package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import java.util.List;

/**
 * A program's threads at one moment.
 *
 * @param omitted how many more there are than the limit lets it list
 */
public record ThreadList(List<ThreadSnapshot> threads, long omitted) {}
