package dev.telltale.internal.metrics.text;

import dev.telltale.Event;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.value.Values;
import java.lang.System.Logger.Level;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Events as the text of a message for Slack, or a chat that takes the same form. */
public final class SlackText {
    private static final int MAX_LINE = 500;
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private SlackText() {}

    public static String line(Event event, Level level) {
        StringBuilder line = new StringBuilder(level.getName() + " " + event.name());
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(Values.copyMetadata(event));
        fields.putAll(Values.copyMeasurements(event));
        fields.keySet().removeAll(List.of("level", "stacktrace", "monotonic_time", "system_time"));
        fields.forEach((key, value) -> line.append(' ')
                .append(key)
                .append('=')
                .append(
                        value instanceof Map || value instanceof List
                                ? Extensions.json(value)
                                : Objects.toString(value)));
        // In Slack, angle brackets make links and mentions, which can notify a whole channel.
        return CONTROL.matcher(Values.clip(line.toString(), MAX_LINE))
                .replaceAll(" ")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;");
    }

    public static String message(List<String> lines) {
        return Extensions.json(Map.of("text", String.join("\n", lines), "mrkdwn", false, "unfurl_links", false));
    }
}
