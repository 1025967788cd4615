package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.stats.StatsRow;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;

/** A recording that has been read to its end. */
public record Opened(Model model, Feed.Status status) {
    public static Opened of(Path file) throws ClientException {
        return of(new RecordingTarget(file));
    }

    public static Opened of(RecordingTarget target) throws ClientException {
        Model model = new Model();
        return new Opened(model, target.open(model).ended().join());
    }

    public StatsRow row(String name) {
        return model.rows().stream()
                .filter(row -> row.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** Of each event name that has been seen. */
    public static Map<String, Long> counts(Model model) {
        return model.names().stream()
                .filter(name -> name.count() > 0)
                .collect(Collectors.toMap(NameInfo::name, NameInfo::count));
    }
}
