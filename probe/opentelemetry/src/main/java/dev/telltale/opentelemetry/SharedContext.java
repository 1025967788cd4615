package dev.telltale.opentelemetry;

import dev.telltale.internal.bridge.SpanPosition;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.extension.Extensions;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/** Keeps each thread's current span the same on both sides. */
final class SharedContext implements ContextStorage {
    private static volatile @Nullable SharedContext installed;

    private final ContextStorage storage;

    private SharedContext(ContextStorage storage) {
        this.storage = storage;
    }

    static synchronized boolean install() {
        if (installed == null) {
            ContextStorage.addWrapper(SharedContext::wrap);
            // The first call of get() applies the wrappers. If the program made that call earlier, ours is ignored.
            ContextStorage.get();
        }
        if (installed == null) {
            Extensions.warn("OpenTelemetry's context was already in use, so its spans and Telltale's will not all nest."
                    + " Call OpenTelemetryBridge.shareContext() earlier, best at the start of main.");
        }
        return installed != null;
    }

    static boolean isInstalled() {
        return installed != null;
    }

    /** The span that OpenTelemetry itself made current. */
    static Span ownSpan() {
        SharedContext shared = installed;
        return shared == null ? Span.current() : spanOf(shared.storage.current());
    }

    /** The wrapped storage is called outside the guards, so the program sees exactly what it would see without us. */
    @Override
    public Scope attach(Context context) {
        SpanLink link = linkIfSpanChanges(context);
        Scope attached = storage.attach(context);
        if (link == null) {
            return attached;
        }
        try {
            SpanLink entered = SpanPosition.enter(link);
            return () -> {
                exit(entered);
                attached.close();
            };
        } catch (Throwable fault) {
            OpenTelemetryBridge.FAULTS.report(fault);
            return attached;
        }
    }

    @Override
    public @Nullable Context current() {
        Context context = storage.current();
        try {
            return withExportedSpan(context);
        } catch (Throwable fault) {
            OpenTelemetryBridge.FAULTS.report(fault);
            return context;
        }
    }

    @Override
    public Context root() {
        return storage.root();
    }

    /** Null if only baggage or a similar value changes. That must not hide a span that only Telltale knows. */
    private @Nullable SpanLink linkIfSpanChanges(Context next) {
        try {
            SpanContext after = spanOf(next).getSpanContext();
            if (after.equals(spanOf(current()).getSpanContext())) {
                return null;
            }
            return after.isValid() ? SpanPair.linkTo(after) : SpanLink.to(null);
        } catch (Throwable fault) {
            OpenTelemetryBridge.FAULTS.report(fault);
            return null;
        }
    }

    /** Only exported spans are added. The others exist only while a console watches, and watching must not change a trace. */
    private @Nullable Context withExportedSpan(@Nullable Context context) {
        var currentScope = SpanPosition.scope();
        SpanPair pair = currentScope == null ? null : SpanPair.nearest(currentScope, currentScope.id());
        if (pair == null || !pair.exported() || pair.span() == spanOf(context)) {
            return context;
        }
        return (context == null ? root() : context).with(pair.span());
    }

    private static void exit(SpanLink entered) {
        try {
            entered.exit();
        } catch (Throwable fault) {
            OpenTelemetryBridge.FAULTS.report(fault);
        }
    }

    private static ContextStorage wrap(ContextStorage storage) {
        SharedContext shared = new SharedContext(storage);
        installed = shared;
        return shared;
    }

    private static Span spanOf(@Nullable Context context) {
        return context == null ? Span.getInvalid() : Span.fromContext(context);
    }
}
