package dev.telltale.internal.ui.window;

import dev.telltale.internal.ui.events.EventsView;
import dev.telltale.internal.ui.findings.FindingsPage;
import dev.telltale.internal.ui.handlers.HandlersView;
import dev.telltale.internal.ui.live.LiveView;
import dev.telltale.internal.ui.methods.MethodsView;
import dev.telltale.internal.ui.metrics.MetricsView;
import dev.telltale.internal.ui.overview.OverviewView;
import dev.telltale.internal.ui.profile.ProfileView;
import dev.telltale.internal.ui.registry.RegistryView;
import dev.telltale.internal.ui.spans.SpansView;
import dev.telltale.internal.ui.threads.ThreadsView;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ViewContext;
import java.util.EnumMap;
import java.util.Map;

/** The views of one workspace. Each is made when it is first asked for, which keeps the window quick to open. */
final class ViewCache {
    private final OpenWorkspace opened;
    private final ViewContext context;
    private final Map<Page, DashboardView<?>> views = new EnumMap<>(Page.class);

    ViewCache(OpenWorkspace opened, ViewContext context) {
        this.opened = opened;
        this.context = context;
        context.paused()
                .addListener((paused, before, isPaused) -> opened.metrics().setPaused(isPaused));
    }

    DashboardView<?> get(Page page) {
        return views.computeIfAbsent(page, this::make);
    }

    private DashboardView<?> make(Page page) {
        return switch (page) {
            case LIVE -> new OverviewView(context);
            case NAMES -> new LiveView(context);
            case FINDINGS -> new FindingsPage(context);
            case SPANS -> new SpansView(context);
            case EVENTS -> new EventsView(context);
            case REGISTRY -> new RegistryView(context);
            case METRICS -> new MetricsView(context, opened.metrics());
            case HANDLERS -> new HandlersView(context);
            case METHODS -> new MethodsView(context);
            case PROFILE -> new ProfileView(context);
            case THREADS -> new ThreadsView(context);
        };
    }
}
