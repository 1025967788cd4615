package dev.telltale.internal.client.event;

import dev.telltale.internal.protocol.FieldReader;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.Records;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run of one program, as its hello describes it, with the keys that its records refer to. Thread-safe. */
public final class ProgramRun {
    private final Message hello;
    private volatile @Nullable String[] keys = new String[1];

    public ProgramRun(Message hello) {
        this.hello = hello;
    }

    public Message hello() {
        return hello;
    }

    public long pid() {
        return hello.number("pid");
    }

    public String name() {
        return hello.text("name");
    }

    /** Why this program can send no stack samples, as a sentence for the user; empty if it can. */
    public String samplingObstacle() {
        return hello.has("noSamples")
                ? hello.text("noSamples")
                : "Its Telltale library is too old to take samples. Update the library.";
    }

    /** Whether it is a service that sent OTLP, and not a JVM with a probe. */
    public boolean isFromOpenTelemetry() {
        return hello.text("format").equals("otlp");
    }

    /** Its working directory. This, and the next three, are empty or 0 for a program with an older probe. */
    public String directory() {
        return hello.text("directory");
    }

    /** The entries of its class path and module path. They may be relative to its directory. */
    public List<String> classPath() {
        return hello.texts("classPath");
    }

    public String javaHome() {
        return hello.text("javaHome");
    }

    /** When its process began, in milliseconds since 1970. */
    public long startedMillis() {
        return hello.number("started");
    }

    /** Such as {@code 17.0.9+9}. */
    public String javaVersion() {
        return hello.text("java");
    }

    public long traceSalt() {
        return hello.number("traceSalt");
    }

    public void defineKeys(long firstId, List<String> texts) throws ProtocolException {
        if (firstId < 1 || firstId > Records.MAX_KEY_ID || firstId + texts.size() > Records.MAX_KEY_ID + 1) {
            throw new ProtocolException("a key's id is out of range");
        }
        @Nullable String[] grown = Arrays.copyOf(keys, Math.max(keys.length, (int) firstId + texts.size()));
        for (int i = 0; i < texts.size(); i++) {
            grown[(int) firstId + i] = texts.get(i);
        }
        keys = grown;
    }

    /** Adds encoded fields to the maps. Damaged ones leave a note in the metadata, since this runs long after arrival. */
    public void decode(
            byte @Nullable [] fields, Map<String, Number> measurements, Map<String, @Nullable Object> metadata) {
        try {
            if (fields != null) {
                FieldReader.read(fields, 0, fields.length, this::key, measurements, metadata);
            }
        } catch (ProtocolException e) {
            metadata.put("damaged", e.getMessage());
        }
    }

    private String key(int id) {
        @Nullable String[] known = keys;
        String key = id < known.length ? known[id] : null;
        return key == null ? "key#" + id : key;
    }

    @Override
    public String toString() {
        return pid() == 0 && isFromOpenTelemetry() ? name() : name() + " (" + pid() + ")";
    }
}
