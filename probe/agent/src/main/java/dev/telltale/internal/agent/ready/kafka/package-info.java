/** Records that are sent to Kafka, and the handling of those that are polled. */
@NullMarked
package dev.telltale.internal.agent.ready.kafka;

import org.jspecify.annotations.NullMarked;
