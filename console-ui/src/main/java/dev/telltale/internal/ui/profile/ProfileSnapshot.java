package dev.telltale.internal.ui.profile;

import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.ui.spans.GraphContent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that the Profile view shows at one moment. */
public final class ProfileSnapshot {
    final ProfileQuery request;
    final List<ScopeChoice.Row> scopes;
    final BreakdownRows breakdown;
    final Map<Activity, Long> states;
    final List<MethodRow> methods;

    /** Null in the table's mode, and if the scope has no samples. */
    final @Nullable GraphContent graph;

    /** The selection when the snapshot was asked for. */
    final @Nullable Long selectedKey;

    ProfileSnapshot(
            ProfileQuery request,
            List<ScopeChoice.Row> scopes,
            BreakdownRows breakdown,
            Map<Activity, Long> states,
            List<MethodRow> methods,
            @Nullable GraphContent graph,
            @Nullable Long selectedKey) {
        this.request = request;
        this.scopes = scopes;
        this.breakdown = breakdown;
        this.states = states;
        this.methods = methods;
        this.graph = graph;
        this.selectedKey = selectedKey;
    }
}
