package dev.telltale.internal.metrics.webhook;

import dev.telltale.internal.metrics.background.Batcher;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Posts one batch at a time, and tells the batcher by an exception whether and when to try it again. */
public final class WebhookPoster {
    /** A client's thread ends only when the client is collected, so clients are not replaced more often than this. */
    private static final long MIN_NANOS_BETWEEN_CLIENTS = TimeUnit.SECONDS.toNanos(10);

    private final HttpRequest.Builder template;
    private final Duration timeout;
    private HttpClient client;
    private long replaceableAtNanos = System.nanoTime();

    public WebhookPoster(HttpRequest.Builder template, Duration timeout) {
        this.template = template;
        this.timeout = timeout;
        client = newClient(timeout);
    }

    public void post(String body) throws IOException, InterruptedException, Batcher.Refusal, Batcher.RetryLater {
        HttpRequest request =
                template.copy().POST(HttpRequest.BodyPublishers.ofString(body)).build();
        String host = request.uri().getHost();
        HttpResponse<Void> response;
        try {
            response = send(request, host);
        } catch (IOException noAnswer) {
            replaceClient();
            throw noAnswer;
        }
        int status = response.statusCode();
        if (status == 408 || status == 429 || status >= 500) {
            Duration delay = RetryAfter.delay(response.headers(), Instant.now());
            if (!delay.isZero()) {
                throw new Batcher.RetryLater(host + " answered " + status, delay);
            }
            throw new IOException(host + " answered " + status);
        } else if (status / 100 != 2) {
            throw new Batcher.Refusal(host + " refused a batch with status " + status);
        }
    }

    private HttpResponse<Void> send(HttpRequest request, String host) throws IOException, InterruptedException {
        try {
            // The request's own time limit covers only the headers, and a body may never end.
            Future<HttpResponse<Void>> answer = client.sendAsync(request, HttpResponse.BodyHandlers.discarding());
            try {
                return answer.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
            } finally {
                answer.cancel(true);
            }
        } catch (TimeoutException e) {
            throw new IOException(host + " did not answer in time", e);
        } catch (ExecutionException | RejectedExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new IOException(
                    "no answer from " + host + " (" + cause.getClass().getSimpleName() + ")", e);
        }
    }

    /** The JDK's client stops for good if the program interrupts its thread. Java 17 has no way to ask whether it has. */
    private void replaceClient() {
        long now = System.nanoTime();
        if (now - replaceableAtNanos >= 0) {
            replaceableAtNanos = now + MIN_NANOS_BETWEEN_CLIENTS;
            client = newClient(timeout);
        }
    }

    private static HttpClient newClient(Duration timeout) {
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(timeout)
                .build();
    }
}
