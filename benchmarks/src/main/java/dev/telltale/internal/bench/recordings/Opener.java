package dev.telltale.internal.bench.recordings;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.ModelSnapshot;
import dev.telltale.internal.client.recording.RecordingTarget;
import java.nio.file.Path;
import java.time.Duration;

/** Opens a recording as a console does, and prints each step's figure. */
final class Opener {
    private Opener() {}

    public static void main(String[] arguments) throws ClientException {
        Model model = open(Path.of(arguments[0]));
        System.out.println("opened " + model.totals().received());
        System.out.println("cpu "
                + ProcessHandle.current()
                                .info()
                                .totalCpuDuration()
                                .orElse(Duration.ZERO)
                                .toMillis()
                        / 1e3);
        long time = System.nanoTime();
        new Doctor(model).examine();
        time = lap("examined", time);
        Path saved = Path.of(arguments[0] + ".saved");
        ModelSnapshot.of(model).save(saved, false);
        time = lap("saved", time);
        open(saved);
        lap("reopened", time);
    }

    private static Model open(Path file) throws ClientException {
        Model model = new Model();
        Feed.Status status = new RecordingTarget(file).open(model).ended().join();
        if (!status.message().isEmpty()) {
            throw new ClientException(status.message());
        }
        return model;
    }

    private static long lap(String word, long since) {
        System.out.println(word + " " + (System.nanoTime() - since) / 1e6);
        return System.nanoTime();
    }
}
