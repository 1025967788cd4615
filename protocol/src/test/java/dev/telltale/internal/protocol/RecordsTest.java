package dev.telltale.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RecordsTest {
    private final byte[] bytes = new byte[Records.MAX_RECORD_BYTES];

    @Property(tries = 300, seed = "2")
    void aRecordReadsBackAsWritten(
            @ForAll long time, @ForAll long span, @ForAll long parent, @ForAll long number, @ForAll String text)
            throws ProtocolException {
        Object nested = Arrays.asList(Map.of("k", text), 1.5, true, null);
        int at = RecordWriter.begin(bytes, 0, Records.STOP, Records.WHOLE, 7, 3, time, span, parent);
        at = RecordWriter.fixed(bytes, at, 99);
        at = RecordWriter.value(bytes, RecordWriter.key(bytes, at, 2, false), bytes.length, nested);
        at = RecordWriter.number(bytes, RecordWriter.key(bytes, at, 1, true), number);
        RecordCursor record = new RecordCursor().reset(bytes, 0, RecordWriter.end(bytes, 0, at));
        Map<String, Number> measurements = new HashMap<>();
        Map<String, Object> metadata = new HashMap<>();

        assertThat(record.next()).isTrue();
        FieldReader.read(bytes, record.fieldsOffset(), record.fieldsLength(), id -> "key" + id, measurements, metadata);

        assertThat(List.of(record.kind(), record.nameId(), record.threadId())).containsExactly(RecordKind.STOP, 7, 3);
        assertThat(List.of(record.timeNanos(), record.span(), record.parent(), record.durationNanos()))
                .containsExactly(time, span, parent, 99L);
        assertThat(measurements).isEqualTo(Map.of("key1", number));
        assertThat(metadata).isEqualTo(Map.of("key2", nested));
        assertThat(FieldReader.measurement(record, 1, -1)).isEqualTo(number);
        assertThat(record.next()).isFalse();
    }

    @Test
    void aRecordOfAnUnknownKindIsSkipped() throws ProtocolException {
        int second = RecordWriter.end(bytes, 0, RecordWriter.begin(bytes, 0, 77, 0, 1, 1, 1, 0, 0));
        int end = RecordWriter.end(bytes, second, RecordWriter.begin(bytes, second, Records.EVENT, 0, 5, 1, 1, 0, 0));
        RecordCursor record = new RecordCursor().reset(bytes, 0, end);

        assertThat(record.next()).isTrue();
        assertThat(record.nameId()).isEqualTo(5);
    }

    @Test
    void aRecordLongerThanItsBatchIsRefused() {
        int end = RecordWriter.end(bytes, 0, RecordWriter.begin(bytes, 0, Records.EVENT, 0, 1, 1, 1, 0, 0));
        assertThatThrownBy(new RecordCursor().reset(bytes, 0, end - 1)::next).isInstanceOf(ProtocolException.class);
    }

    @Test
    void textIsMeasuredInBytesAgainstItsLimit() {
        assertThat(RecordWriter.text(bytes, 0, 7, "abcd")).isEqualTo(7);
        assertThat(RecordWriter.text(bytes, 0, 7, "abc\u00e9")).isEqualTo(RecordWriter.FULL);
    }
}
