package dev.telltale.metrics;

import dev.telltale.internal.metrics.background.SettingChecks;
import dev.telltale.internal.metrics.text.EventJson;
import dev.telltale.internal.metrics.text.Levels;
import dev.telltale.internal.metrics.text.SlackText;
import dev.telltale.internal.metrics.webhook.WebhookPoster;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;

/**
 * Describes a {@link BatchHandler} that posts events over HTTP: as a JSON array of the objects that {@link JsonLog} writes,
 * or as a chat message. Secrets are masked. It needs the JDK module {@code java.net.http}.
 *
 * <pre>{@code
 * Telltale.attach("alerts", "shop.**", Webhook.to(uri).slack().minLevel(Level.ERROR).start());
 * }</pre>
 *
 * <p>A batch is tried again after no answer, 408, 429 or 5xx, and not before the time in the answer's {@code
 * Retry-After} header, up to five minutes. Any other status but 2xx drops it; redirects are not
 * followed. Messages about failures name the host only, as the rest of a webhook's address is often its password.
 */
public final class Webhook {
    private static final int SLACK_BATCH = 20;

    private final HttpRequest.Builder request;
    private boolean slack;
    private Level minLevel = Level.ALL;
    private Duration timeout = Duration.ofSeconds(10);

    private Webhook(URI uri) {
        request = HttpRequest.newBuilder(uri).header("Content-Type", "application/json; charset=utf-8");
    }

    /** @throws IllegalArgumentException unless it is an http or https address */
    public static Webhook to(URI uri) {
        if (uri.getHost() == null
                || !("http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme()))) {
            throw new IllegalArgumentException("A webhook's address must begin with http:// or https:// and a host.");
        } else if (uri.getPort() > 65_535) {
            throw new IllegalArgumentException("A webhook's port must be at most 65535.");
        }
        return new Webhook(uri);
    }

    /** Posts {@code {"text": ...}}, with a line for each event and 20 events at most. */
    public Webhook slack() {
        slack = true;
        return this;
    }

    /** Leaves out events below this level, as {@link JsonLog} defines it. By default all are sent. */
    public Webhook minLevel(Level level) {
        minLevel = level;
        return this;
    }

    /**
     * Sets a header of each request.
     *
     * @throws IllegalArgumentException if it is malformed, or one that the HTTP client sets itself
     */
    public Webhook header(String name, String value) {
        request.setHeader(name, value);
        return this;
    }

    /** How long one attempt may take in all; ten seconds by default. */
    public Webhook timeout(Duration time) {
        timeout = SettingChecks.time("timeout", time);
        return this;
    }

    /** The batch handler's settings, to change before starting it. */
    public BatchHandler.Builder<?> batch() {
        Level least = minLevel;
        boolean chat = slack;
        WebhookPoster poster = new WebhookPoster(request.copy().timeout(timeout), timeout);
        BatchHandler.Builder<String> batch = BatchHandler.of(
                event -> {
                    Level level = Levels.of(event);
                    if (level.getSeverity() < least.getSeverity()) {
                        return null;
                    }
                    return chat ? SlackText.line(event, level) : EventJson.line(event, level);
                },
                lines -> poster.post(chat ? SlackText.message(lines) : "[" + String.join(",", lines) + "]"));
        return chat ? batch.size(SLACK_BATCH) : batch;
    }

    /** Short for {@code batch().start()}. */
    public BatchHandler start() {
        return batch().start();
    }
}
