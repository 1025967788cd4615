package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;

/**
 * The metrics that a request made.
 *
 * @param warning a sentence for the user, or empty
 */
public record DefinedMetrics(List<MetricInfo> metrics, String warning) {
    public static DefinedMetrics of(Message message) {
        return new DefinedMetrics(
                message.objects("metrics").stream().map(MetricInfo::of).toList(), message.text("warning"));
    }
}
