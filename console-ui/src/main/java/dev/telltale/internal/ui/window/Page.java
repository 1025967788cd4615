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
    METHODS(Feather.CODE),
    PROFILE(Feather.LAYERS),
    THREADS(Feather.CPU);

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
        } else if (place instanceof NavigationTarget.Samples) {
            return PROFILE;
        } else if (place instanceof NavigationTarget.Threads) {
            return THREADS;
        }
        return place instanceof NavigationTarget.Handler ? HANDLERS : SPANS;
    }

    /** The digit of its shortcut, in the order of the keyboard. */
    int digit() {
        return (ordinal() + 1) % 10;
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
