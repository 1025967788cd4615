package dev.telltale.internal.agent.ready.kafka;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads the topics and headers of Kafka's records. It never reads a key or a value. */
public final class KafkaRecords {
    static final String TRACEPARENT = "traceparent";

    private static final int MAX_TOPICS = 4;
    private static final ReflectiveMethod TOPIC = new ReflectiveMethod("topic", 0);
    private static final ReflectiveMethod PARTITIONS = new ReflectiveMethod("partitions", 0);
    private static final ReflectiveMethod COUNT = new ReflectiveMethod("count", 0);
    private static final ReflectiveMethod HEADERS = new ReflectiveMethod("headers", 0);
    private static final ReflectiveMethod LAST_HEADER = new ReflectiveMethod("lastHeader", 1);
    private static final ReflectiveMethod HEADER_VALUE = new ReflectiveMethod("value", 0);

    private KafkaRecords() {}

    /** Of a producer's or a consumer's record. */
    public static String topic(@Nullable Object record) throws ReflectiveOperationException {
        return String.valueOf(TOPIC.call(record));
    }

    /** Of a producer's or a consumer's record. Null if it has no such header. */
    public static @Nullable String traceparent(@Nullable Object record) throws ReflectiveOperationException {
        Object header = LAST_HEADER.call(headers(record), TRACEPARENT);
        if (header == null) {
            return null;
        }
        return HEADER_VALUE.call(header) instanceof byte[] bytes ? new String(bytes, StandardCharsets.US_ASCII) : "";
    }

    /** The topics of a poll's records, in alphabetical order, with commas between. */
    public static String topics(@Nullable Object records) throws ReflectiveOperationException {
        Set<String> topics = new TreeSet<>();
        if (PARTITIONS.call(records) instanceof Set<?> partitions) {
            for (Object partition : partitions) {
                topics.add(topic(partition));
            }
        }
        return topics.size() > MAX_TOPICS ? "(many topics)" : String.join(", ", topics);
    }

    /** How many records a poll has returned. */
    public static int count(@Nullable Object records) throws ReflectiveOperationException {
        return COUNT.call(records) instanceof Integer count ? count : 0;
    }

    static @Nullable Object headers(@Nullable Object record) throws ReflectiveOperationException {
        return HEADERS.call(record);
    }
}
