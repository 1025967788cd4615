package dev.telltale.internal.ui.window;

import dev.telltale.internal.ui.view.NavigationTarget;
import java.util.Locale;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;

/** The views, in the order of their tabs. */
enum Page {
    LIVE(Feather.ACTIVITY),
    FINDINGS(Feather.ALERT_TRIANGLE),
    SPANS(Feather.ALIGN_LEFT),
    EVENTS(Feather.LIST),
    REGISTRY(Feather.BOOK_OPEN),
    METRICS(Feather.PIE_CHART),
    HANDLERS(Feather.ANCHOR),
    METHODS(Feather.CODE);

    private final Feather icon;

    Page(Feather icon) {
        this.icon = icon;
    }

    static Page showing(NavigationTarget place) {
        if (place instanceof NavigationTarget.Figures) {
            return LIVE;
        } else if (place instanceof NavigationTarget.Name) {
            return REGISTRY;
        } else if (place instanceof NavigationTarget.Events) {
            return EVENTS;
        }
        return place instanceof NavigationTarget.Handler ? HANDLERS : SPANS;
    }

    Ikon icon() {
        return icon;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    String title() {
        return name().charAt(0) + key().substring(1);
    }
}
