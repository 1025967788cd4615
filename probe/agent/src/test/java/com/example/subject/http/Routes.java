package com.example.subject.http;

import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.Semaphore;

/** What every server under test answers. The first segment of the path chooses. */
final class Routes {
    /** A server's own response. */
    interface Response {
        OutputStream begin(int status, String contentType) throws IOException;
    }

    static final long PAUSE_MILLIS = 200;
    private static final Semaphore RELEASES = new Semaphore(0);

    private Routes() {}

    static void answer(String path, Response response) throws IOException {
        String[] segments = path.split("[/;]", -1);
        switch (segments[1]) {
            case "status" -> response.begin(Integer.parseInt(segments[2]), "text/plain");
            case "throw" -> fail();
            case "events" -> {
                OutputStream events = response.begin(200, "text/event-stream");
                events.write(new byte[] {':', '\n', '\n'});
                events.flush();
                RELEASES.acquireUninterruptibly();
            }
            case "release" -> {
                RELEASES.release();
                response.begin(200, "text/plain");
            }
            default -> response.begin(200, "text/plain").write(work());
        }
    }

    static int work() {
        return 'w';
    }

    static void fail() {
        throw new IllegalStateException("broken");
    }

    /** Runs the task on a thread of its own, after a pause. */
    static void later(Runnable task) {
        new Thread(() -> {
                    pause();
                    task.run();
                })
                .start();
    }

    /** The time that a slow server takes. */
    static void pause() {
        try {
            Thread.sleep(PAUSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
