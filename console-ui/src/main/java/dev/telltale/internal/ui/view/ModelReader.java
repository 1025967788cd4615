package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.request.StateTopic;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A view's access to the {@link Model}, either live or as it was at a pause. Any method may block. */
public interface ModelReader {
    List<StatsRow> rows();

    Optional<RowHistory> detail(String name, boolean span);

    Optional<RowHistory> detail(Workload workload);

    Optional<RowHistory> statementDetail(long key);

    /** See {@link Model#ungroupedSpans}. */
    long ungroupedSpans();

    List<NameInfo> names();

    Optional<NameInfo> name(String name);

    List<PrefixInfo> prefixes();

    /** The finished traces that are retained, and then the oldest running ones. */
    List<Trace> traces();

    Optional<Trace> traceOf(long spanId);

    MergedTree.Node merged();

    MergedTree.Node mergedBySubject();

    Profile profile();

    List<EventRecord> recentEvents();

    <T> Map<ProgramRun, T> state(StateTopic<T> topic);

    List<HandlerRow> handlers();
}
