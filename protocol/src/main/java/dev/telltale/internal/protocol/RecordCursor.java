package dev.telltale.internal.protocol;

/**
 * Steps through the records of a batch without allocating. Fields are left as bytes, for {@link FieldReader} to decode
 * when someone looks at them. Records of unknown kinds are skipped.
 */
public final class RecordCursor {
    private byte[] bytes = new byte[0];
    private int start;
    private int end;
    private int limit;
    private RecordKind kind = RecordKind.EVENT;
    private int flags;
    private int fields;

    public RecordCursor reset(Frame batch) {
        return reset(batch.bytes(), batch.offset(), batch.length());
    }

    public RecordCursor reset(byte[] batch, int offset, int length) {
        bytes = batch;
        end = offset;
        limit = offset + length;
        return this;
    }

    /** Moves to the next record. Returns false after the last. */
    public boolean next() throws ProtocolException {
        while (end < limit) {
            start = end;
            int length = limit - start < 4 ? 0 : Bytes.getUnsignedShort(bytes, start);
            if (length < 4 || length > limit - start) {
                throw new ProtocolException("a record's length does not fit its batch");
            }
            end = start + length;
            RecordKind known = RecordKind.ofCode(bytes[start + 2]);
            if (known == null) {
                continue;
            }
            kind = known;
            flags = bytes[start + 3] & 0xff;
            fields = traceOffset() + (has(Records.HAS_TRACE) ? 16 : 0) + (kind.isEnding() ? 8 : 0);
            if (fields > end || nameId() < 0 || nameId() >= Records.MAX_NAME_IDS) {
                throw new ProtocolException("a record's header is damaged");
            }
            return true;
        }
        return false;
    }

    public RecordKind kind() {
        return kind;
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public int nameId() {
        return Bytes.getInt(bytes, start + 4);
    }

    public int threadId() {
        return Bytes.getInt(bytes, start + 8);
    }

    /** On the program's monotonic clock. */
    public long timeNanos() {
        return Bytes.getLong(bytes, start + 12);
    }

    /** The span that starts or ends here, or that a plain event lies in; 0 for none. */
    public long span() {
        return has(Records.HAS_SPAN) ? Bytes.getLong(bytes, start + Records.HEADER_BYTES) : 0;
    }

    /** That span's parent; 0 for none. */
    public long parent() {
        return has(Records.HAS_PARENT) ? Bytes.getLong(bytes, traceOffset() - 8) : 0;
    }

    public long traceHigh() {
        return has(Records.HAS_TRACE) ? Bytes.getLong(bytes, traceOffset()) : 0;
    }

    public long traceLow() {
        return has(Records.HAS_TRACE) ? Bytes.getLong(bytes, traceOffset() + 8) : 0;
    }

    public long durationNanos() {
        return kind.isEnding() ? Bytes.getLong(bytes, fields - 8) : 0;
    }

    public byte[] bytes() {
        return bytes;
    }

    public int recordOffset() {
        return start;
    }

    public int recordLength() {
        return end - start;
    }

    public int fieldsOffset() {
        return fields;
    }

    public int fieldsLength() {
        return end - fields;
    }

    /** The name that a {@link Records#THREAD} record gives. */
    public String threadName() throws ProtocolException {
        return String.valueOf(new FieldReader(bytes, fields, end - fields).value(0));
    }

    private int traceOffset() {
        return start + Records.HEADER_BYTES + 8 * Integer.bitCount(flags & (Records.HAS_SPAN | Records.HAS_PARENT));
    }
}
