package dev.telltale.internal.ui.window;

import dev.telltale.internal.ui.events.EventsView;
import dev.telltale.internal.ui.findings.FindingsPage;
import dev.telltale.internal.ui.handlers.HandlersView;
import dev.telltale.internal.ui.live.LiveView;
import dev.telltale.internal.ui.methods.MethodsView;
import dev.telltale.internal.ui.metrics.MetricsView;
import dev.telltale.internal.ui.registry.RegistryView;
import dev.telltale.internal.ui.spans.SpansView;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ViewContext;
import java.util.EnumMap;
import java.util.Map;

/** The views of one workspace. Each is made when it is first asked for, which keeps the window quick to open. */
final class ViewCache {
    private final OpenWorkspace opened;
    private final ViewContext shell;
    private final Map<Page, DashboardView<?>> made = new EnumMap<>(Page.class);

    ViewCache(OpenWorkspace opened, ViewContext shell) {
        this.opened = opened;
        this.shell = shell;
        shell.paused()
                .addListener((paused, before, isPaused) -> opened.metrics().setPaused(isPaused));
    }

    DashboardView<?> get(Page page) {
        return made.computeIfAbsent(page, this::make);
    }

    private DashboardView<?> make(Page page) {
        return switch (page) {
            case LIVE -> new LiveView(shell);
            case FINDINGS -> new FindingsPage(shell);
            case SPANS -> new SpansView(shell);
            case EVENTS -> new EventsView(shell);
            case REGISTRY -> new RegistryView(shell);
            case METRICS -> new MetricsView(shell, opened.metrics());
            case HANDLERS -> new HandlersView(shell);
            case METHODS -> new MethodsView(shell);
        };
    }
}
