package dev.telltale.internal.stream;

import dev.telltale.internal.protocol.RecordWriter;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.sql.SqlShape;
import dev.telltale.internal.value.Fields;
import dev.telltale.internal.value.Secrets;
import dev.telltale.internal.value.SqlStatements;
import dev.telltale.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** Copies the fields of one event into its record. A field that does not fit is left out, and the record says so. */
final class FieldWriter implements Fields.Visitor {
    /**
     * Kept free at the end of a record: room for the largest key with a number, and for the field that marks
     * truncation.
     */
    private static final int RESERVED_BYTES = 1_024;

    private final byte[] bytes;
    private final int limit;
    private boolean truncated;

    private FieldWriter(byte[] bytes, int limit) {
        this.bytes = bytes;
        this.limit = limit;
    }

    static int write(byte[] bytes, int recordStart, int at, RecordName name, Fields fields, boolean all) {
        FieldWriter writer = new FieldWriter(bytes, recordStart + Records.MAX_RECORD_BYTES - RESERVED_BYTES);
        at = fields.visit(writer, at, all);
        if (!name.isRegistered()) {
            at = writer.field(at, "name", name.prefix(), false);
        }
        if (writer.truncated) {
            at = key(bytes, at, KeyTable.of(Records.TRUNCATED_KEY), false);
            at = RecordWriter.value(bytes, at, bytes.length, true);
        }
        return at;
    }

    /** The inline measurement comes first, so it always fits. */
    @Override
    public int whole(int at, String key, long measurement) {
        return RecordWriter.number(bytes, key(bytes, at, KeyTable.of(key), true), measurement);
    }

    @Override
    public int field(int at, String text, @Nullable Object value, boolean measurement) {
        KeyTable.Key key = KeyTable.of(text);
        int next = key(bytes, at, key, measurement);
        if (!measurement && !key.secret() && value instanceof String string) {
            next = RecordWriter.text(bytes, next, limit, Values.clip(string));
            String digest = next == RecordWriter.FULL ? null : SqlStatements.digestIfCut(text, string);
            if (digest != null) {
                return field(next, SqlShape.DIGEST_KEY, digest, false);
            }
        } else if ((measurement || !key.secret()) && (value instanceof Integer || value instanceof Long)) {
            next = RecordWriter.value(bytes, next, limit, value);
        } else {
            Object copy = measurement ? Values.copyNumber(value) : key.secret() ? Secrets.MASK : Values.copy(value);
            next = RecordWriter.value(bytes, next, limit, copy);
        }
        truncated |= next == RecordWriter.FULL;
        return next == RecordWriter.FULL ? at : next;
    }

    private static int key(byte[] bytes, int at, KeyTable.Key key, boolean measurement) {
        int next = RecordWriter.key(bytes, at, key.id(), measurement);
        return key.id() != 0 ? next : RecordWriter.text(bytes, next, bytes.length, key.text());
    }
}
