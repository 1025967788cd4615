package dev.telltale.internal.client.otlp;

import com.google.protobuf.ByteString;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.KnownLibraries;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A span with Telltale's names. Its ids and times may still change while its trace is put together. */
final class ReceivedSpan {
    private static final String OWN_SCOPE = "dev.telltale";
    private static final int MAX_EVENTS = 10_000;

    final OtlpService service;
    final Span.SpanKind kind;
    final String thread;
    final long id;
    final long parent;
    final long startNanos;
    final long endNanos;
    final boolean failed;

    /** False for a span that was still running when Telltale exported it. */
    final boolean ended;

    /** Not yet checked to be a valid name. */
    final String name;

    final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

    /** The exception's fields, if it failed. */
    final Map<String, @Nullable Object> failure = new LinkedHashMap<>();

    final List<ReceivedEvent> events = new ArrayList<>();
    final CallStack site;

    ReceivedSpan(OtlpService service, String scope, Span span) {
        OtlpAttributes attributes = new OtlpAttributes(span.getAttributesList());
        this.service = service;
        this.kind = span.getKind();
        this.id = id(span.getSpanId());
        this.parent = id(span.getParentSpanId());
        this.startNanos = span.getStartTimeUnixNano();
        this.endNanos = Math.max(startNanos, span.getEndTimeUnixNano());
        String threadName = attributes.take("thread.name");
        this.thread = threadName.isEmpty() ? service.name() : threadName;
        this.ended = !attributes.take("telltale.status").matches("running|lost");
        this.site = site(attributes);
        // The model works these out, and would take an attribute of the same name for the span's own figure.
        attributes.remove("duration", "monotonic_time", "system_time");

        boolean own = scope.equals(OWN_SCOPE);
        String conventional = own ? "" : new OtlpConventions(span, attributes, fields).apply();
        this.name = conventional.isEmpty() ? span.getName() : conventional;
        if (!own) {
            fields.put("service", service.name());
        }
        long status = fields.get("status") instanceof Long code ? code : 0;
        Status.StatusCode code = span.getStatus().getCode();
        this.failed = code == Status.StatusCode.STATUS_CODE_ERROR
                || (code == Status.StatusCode.STATUS_CODE_UNSET && status >= 500);
        readEvents(span);
        if (failed && failure.isEmpty()) {
            describeFailure(span, attributes.text("error.type"), status);
        }
        attributes.addTo(fields);
    }

    /** 0 for anything but eight bytes. */
    static long id(ByteString bytes) {
        return bytes.size() == Long.BYTES ? bytes.asReadOnlyByteBuffer().getLong() : 0;
    }

    /** Whether it takes work from another process, which may not send its own spans here. */
    boolean isEntry() {
        return kind == Span.SpanKind.SPAN_KIND_SERVER || kind == Span.SpanKind.SPAN_KIND_CONSUMER;
    }

    boolean isServer() {
        return kind == Span.SpanKind.SPAN_KIND_SERVER;
    }

    /** The last exception of a span that failed is its cause. Any other stays an event. */
    private void readEvents(Span span) {
        List<Span.Event> all = span.getEventsList();
        int cause = all.size() - 1;
        while (cause >= 0 && !(failed && all.get(cause).getName().equals("exception"))) {
            cause--;
        }
        for (int i = 0; i < all.size(); i++) {
            if (i == cause) {
                new OtlpAttributes(all.get(i).getAttributesList()).takeException(failure);
            } else if (events.size() < MAX_EVENTS) {
                events.add(ReceivedEvent.of(service, thread, id, all.get(i)));
            }
        }
    }

    private void describeFailure(Span span, String type, long status) {
        boolean byStatus = status >= 400 && (type.isEmpty() || type.equals(Long.toString(status)));
        String message = OtlpAttributes.cut(span.getStatus().getMessage());
        failure.put("kind", byStatus ? "HttpError" : type.isEmpty() || type.equals("_OTHER") ? "Error" : type);
        failure.put("reason", message.isEmpty() && byStatus ? "status " + status : message);
    }

    /** One frame, if the attributes name a function and its file. */
    private static CallStack site(OtlpAttributes attributes) {
        String namespace = attributes.text("code.namespace");
        String function = attributes.text("code.function.name", "code.function");
        String path = attributes.text("code.file.path", "code.filepath");
        long line = attributes.number("code.line.number", "code.lineno");
        String qualified =
                namespace.isEmpty() || function.startsWith(namespace + ".") ? function : namespace + "." + function;
        String file = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
        int dot = qualified.lastIndexOf('.');
        // A function of a language without classes is named after its file.
        String owner = dot > 0 ? qualified.substring(0, dot) : file.replaceFirst("\\.[^.]*$", "");
        if (function.isEmpty() || owner.isEmpty()) {
            return CallStack.EMPTY;
        }
        boolean library = KnownLibraries.isJdk(owner)
                || (KnownLibraries.contains(owner) && !owner.startsWith("org.springframework.samples."))
                || path.contains("node_modules")
                || path.contains("site-packages");
        return CallStack.EMPTY.push(new CodeLocation(
                owner,
                qualified.substring(dot + 1),
                file,
                line > 0 && line < Integer.MAX_VALUE ? (int) line : 0,
                library ? CodeLocation.Origin.LIBRARY : CodeLocation.Origin.APPLICATION));
    }
}
