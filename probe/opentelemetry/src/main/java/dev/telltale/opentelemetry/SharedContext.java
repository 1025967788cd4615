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
            // This applies the wrappers, unless an earlier use has, in which case ours was ignored.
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

    @Override
    public Scope attach(Context context) {
        SpanContext before = spanOf(current()).getSpanContext();
        SpanContext after = spanOf(context).getSpanContext();
        Scope attached = storage.attach(context);
        if (after.equals(before)) {
            // Only baggage or the like has changed, which must not hide a span that Telltale alone knows.
            return attached;
        }
        SpanLink entered = SpanPosition.enter(after.isValid() ? Twin.linkTo(after) : SpanLink.to(null));
        return () -> {
            entered.exit();
            attached.close();
        };
    }

    /** Only exported spans show here. Others exist just while a console watches, which must not change any trace. */
    @Override
    public @Nullable Context current() {
        Context context = storage.current();
        var here = SpanPosition.scope();
        Twin twin = here == null ? null : Twin.nearest(here, here.id());
        if (twin == null || !twin.exported() || twin.span() == spanOf(context)) {
            return context;
        }
        return (context == null ? root() : context).with(twin.span());
    }

    @Override
    public Context root() {
        return storage.root();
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
