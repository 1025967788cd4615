package dev.telltale.internal.ui.window;

import dev.telltale.internal.ui.view.NavigationTarget;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;

/** The views, in the order of their tabs. */
enum Page {
    LIVE(Feather.ACTIVITY, 1),

    /** The table of span and event names. It is the second side of Live, and has no tab or shortcut of its own. */
    NAMES(null, -1),

    FINDINGS(Feather.ALERT_TRIANGLE, 2),
    SPANS(Feather.ALIGN_LEFT, 3),
    PROFILE(Feather.LAYERS, 9),
    THREADS(Feather.CPU, 0),
    METHODS(Feather.CODE, 8),
    EVENTS(null, 4),
    REGISTRY(null, 5),
    METRICS(null, 6),
    HANDLERS(null, 7);

    private final @Nullable Feather icon;
    private final int digit;

    Page(@Nullable Feather icon, int digit) {
        this.icon = icon;
        this.digit = digit;
    }

    static List<Page> withTabs() {
        return Arrays.stream(values()).filter(page -> page.tab() == page).toList();
    }

    static Page showing(NavigationTarget place) {
        if (place instanceof NavigationTarget.Routes) {
            return LIVE;
        } else if (place instanceof NavigationTarget.Figures) {
            return NAMES;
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

    /** The page whose tab is marked while this one shows. */
    Page tab() {
        return this == NAMES ? LIVE : this;
    }

    /** The digit of its shortcut. It does not follow the tabs' order, because people have learnt it from earlier releases. */
    int digit() {
        return digit;
    }

    /** Null for the views of a program's events, whose tabs are smaller and stand apart. */
    @Nullable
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
