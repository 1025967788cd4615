package dev.telltale.internal.client.span;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One span. In a {@link Trace} it no longer changes, and any thread may read it. In a filter, {@code duration} and its own
 * fields come first, then {@code name}, {@code self}, {@code status}, {@code thread} and {@code program}.
 */
public final class SpanNode implements Filter.Subject {
    /** How a span ended. */
    public enum Status {
        OK,
        ERROR,
        RUNNING,
        /** Its ending was probably dropped. Its duration reaches only to the last thing seen inside it. */
        LOST;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final long MIN_ASYNC_WAIT_NANOS = 1_000_000;
    private static final int MIN_TELLING_SAMPLES = 3;
    private static final long MAX_START_ERROR_NANOS = 50_000;
    private static final PrefixState UNSEEN = new PrefixState("");
    private static final ProgramRun NO_SOURCE = new ProgramRun(Message.of(null));

    final long id;
    long parentId;
    long startNanos;
    long durationNanos;
    long selfNanos;
    /** When its ending was emitted, which a hand-emitted duration need not agree with. */
    long endedNanos;

    PrefixState prefix = UNSEEN;
    ProgramRun source = NO_SOURCE;
    String thread = "";
    Status status = Status.RUNNING;
    byte @Nullable [] startFields;
    byte @Nullable [] endFields;
    long @Nullable [] foreignTraceId;

    @Nullable
    List<EventRecord> marks;

    @Nullable
    SpanStacks stacks;

    int omittedMarks;
    int depth;
    int weight;
    int poolIndex = SpanTable.IN_NO_TABLE;
    boolean sawStart;
    boolean remoteParent;
    boolean tentative;
    boolean finished;

    @Nullable
    SpanNode parent;

    @Nullable
    SpanNode firstChild;

    @Nullable
    SpanNode next;
    /** The first child's is the last child, so that appending needs no walk. */
    @Nullable
    SpanNode previous;

    SpanNode(long id) {
        this.id = id;
    }

    public long id() {
        return id;
    }

    /** 0 for none. On a root it is not 0 when the parent is missing, or is in another program. */
    public long parentId() {
        return parentId;
    }

    /** The prefix. */
    public String name() {
        return prefix.name;
    }

    public ProgramRun source() {
        return source;
    }

    public String thread() {
        return thread;
    }

    public Status status() {
        return status;
    }

    /** Since 1970. */
    public long startNanos() {
        return startNanos;
    }

    /** For a running span, the time so far. */
    public long durationNanos() {
        return durationNanos;
    }

    public long endNanos() {
        return startNanos + durationNanos;
    }

    /** The part of the duration that no child covers. Children that overlap count once. */
    public long selfNanos() {
        return selfNanos;
    }

    /** The part of the self time in which no thread worked for it. It is 0 unless the span is a reactive one. */
    public long asyncWaitNanos() {
        if (selfNanos < MIN_ASYNC_WAIT_NANOS) {
            return 0;
        }
        long waitNanos = asyncNanos() - (durationNanos - selfNanos);
        // The probe does not measure the tasks of an ordinary executor, but several samples show them.
        long sampledNanos = samples().stream()
                .filter(sample -> sample.count() >= MIN_TELLING_SAMPLES)
                .mapToLong(StackSample::weightNanos)
                .sum();
        waitNanos = Math.min(waitNanos, selfNanos - sampledNanos);
        return waitNanos < MIN_ASYNC_WAIT_NANOS ? 0 : waitNanos;
    }

    /** The part of the duration in which no thread worked in the span itself, as the probe has measured it. */
    private long asyncNanos() {
        Number nanos = endFields == null ? null : fields().measurements().get("async_duration");
        return nanos == null ? 0 : nanos.longValue();
    }

    /** 0 for the root. */
    public int depth() {
        return depth;
    }

    /** Whether the parent came from a {@code traceparent}. */
    public boolean hasRemoteParent() {
        return remoteParent;
    }

    public @Nullable SpanNode parent() {
        return parent;
    }

    /** With {@link #nextSibling}, walks the children in order of their starts, without a list. */
    public @Nullable SpanNode firstChild() {
        return firstChild;
    }

    public @Nullable SpanNode nextSibling() {
        return next;
    }

    /** A new list, in order of their starts. */
    public List<SpanNode> children() {
        List<SpanNode> children = new ArrayList<>();
        for (SpanNode child = firstChild; child != null; child = child.next) {
            children.add(child);
        }
        return children;
    }

    /** The plain events that were emitted directly inside this span. */
    public List<EventRecord> marks() {
        return marks == null ? List.of() : marks;
    }

    /** The samples that were taken in its self time. Those with the same stack and activity are added up. */
    public List<StackSample> samples() {
        return stacks == null ? List.of() : stacks.samples();
    }

    /**
     * The stack on which it was started. It is empty unless it was captured, which happens only now and then. For a traced
     * method it ends at the method's caller.
     */
    public CallStack callSite() {
        CallStack stack = capturedStack();
        CallStack site = stack.toApplication();
        boolean own = !site.isEmpty() && site.top().qualifiedMethod().equals(name().replaceFirst("\\.new$", ".<init>"));
        return own ? site.caller() : stack;
    }

    /** The call site as the program sent it, for writing it to a recording. */
    public CallStack capturedStack() {
        return stacks == null ? CallStack.EMPTY : stacks.callSite;
    }

    /** The line that it was started from, or null if that is unknown. */
    public @Nullable CodeLocation at() {
        CallStack site = callSite().toApplication();
        return site.isEmpty() ? null : site.top();
    }

    /** Whether its tree has been finished. It is for the model's own use, under its lock. */
    public boolean isFinished() {
        return finished;
    }

    /** How many more there were than a span keeps. */
    public int omittedMarks() {
        return omittedMarks;
    }

    /** The user's fields from the start and the ending, with those that describe a failure. Decoded at each call. */
    public FieldValues fields() {
        FieldValues values = new FieldValues(new LinkedHashMap<>(), new LinkedHashMap<>());
        source.decode(startFields, values.measurements(), values.metadata());
        source.decode(endFields, values.measurements(), values.metadata());
        values.measurements().keySet().removeAll(EventRecord.SPAN_TIMES);
        return values;
    }

    /** False where its start was dropped, or came before the console did. */
    public boolean sawStart() {
        return sawStart;
    }

    /** The start's fields as they came, for joining to the ending's event. */
    public byte @Nullable [] encodedStart() {
        return startFields;
    }

    @Override
    public @Nullable Object field(String key) {
        Object own = key.equals("duration") ? Long.valueOf(durationNanos) : fields().get(key);
        if (own != null) {
            return own;
        }
        return switch (key) {
            case "name", "event" -> name();
            case "self" -> selfNanos;
            case "status", Filter.OUTCOME -> status.label();
            case "thread" -> thread;
            case "program" -> source.name();
            case "at" -> Objects.toString(at(), null);
            default -> null;
        };
    }

    @Override
    public String toString() {
        return name();
    }

    /** Whether this is a placeholder for a span that children or events refer to, and that has not arrived. */
    boolean isPlaceholder() {
        return prefix == UNSEEN;
    }

    /** The duration of a reactive call leaves out its wait for a subscriber, so its work lies just before its end. */
    void alignStart() {
        if (endedNanos - durationNanos - startNanos > MAX_START_ERROR_NANOS && asyncNanos() > 0) {
            startNanos = endedNanos - durationNanos;
        }
    }

    boolean isRoot() {
        return !isPlaceholder() && (parent == null || parent.isPlaceholder());
    }

    void append(SpanNode child) {
        child.parent = this;
        child.next = null;
        SpanNode first = firstChild;
        if (first == null || first.previous == null) {
            firstChild = child;
            child.previous = child;
        } else {
            first.previous.next = child;
            child.previous = first.previous;
            first.previous = child;
        }
    }

    void unlink() {
        SpanNode first = parent == null ? null : parent.firstChild;
        if (parent == null || first == null || previous == null) {
            return;
        }
        (next == null ? first : next).previous = previous;
        if (first == this) {
            parent.firstChild = next;
        } else {
            previous.next = next;
        }
        parent = null;
        next = null;
        previous = null;
    }

    /** The span after this one in a walk, parents first, of the tree below {@code root}. It needs no stack. */
    @Nullable
    SpanNode following(SpanNode root) {
        if (firstChild != null) {
            return firstChild;
        }
        SpanNode node = this;
        while (node != null && node != root && node.next == null) {
            node = node.parent;
        }
        return node == null || node == root ? null : node.next;
    }

    /** This span without its links. */
    SpanNode copy() {
        SpanNode copy = new SpanNode(id);
        copy.parentId = parentId;
        copy.startNanos = startNanos;
        copy.durationNanos = durationNanos;
        copy.prefix = prefix;
        copy.source = source;
        copy.thread = thread;
        copy.status = status;
        copy.startFields = startFields;
        copy.endFields = endFields;
        copy.foreignTraceId = foreignTraceId;
        copy.marks = marks == null ? null : List.copyOf(marks);
        copy.omittedMarks = omittedMarks;
        copy.stacks = stacks == null ? null : stacks.copy();
        copy.remoteParent = remoteParent;
        return copy;
    }
}
