package dev.telltale.internal.client.summary;

import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Says where the time of one trace went. Calls are measured by their spans, and samples divide the rest. */
final class TimeParts {
    private static final String QUEUE_WAIT = "executor.wait";

    private final ShortNames names;
    private final Map<Object, Sum> sums = new LinkedHashMap<>();

    private static final class Sum {
        final List<StackSample> samples = new ArrayList<>();
        SpanNode span;
        double nanos;
        double largestNanos;

        Sum(SpanNode span) {
            this.span = span;
        }
    }

    private record Place(Activity activity, String text, int line) {}

    private TimeParts(ShortNames names) {
        this.names = names;
    }

    /**
     * The longest first. They add up to the top span's duration.
     *
     * @param awaited the top span and those below it that it waited for, down to the calls
     */
    static List<TimePart> of(List<SpanNode> awaited, List<CallGroup> groups, ShortNames names) {
        Map<SpanNode, Integer> groupOfCall = new HashMap<>();
        for (int i = 0; i < groups.size(); i++) {
            for (SpanNode call : groups.get(i).calls()) {
                groupOfCall.put(call, i);
            }
        }
        TimeParts parts = new TimeParts(names);
        WallTime wall = new WallTime(awaited);
        for (int i = 0; i < awaited.size(); i++) {
            SpanNode span = awaited.get(i);
            Integer group = groupOfCall.get(span);
            if (group != null) {
                parts.add(group, span, (double) wall.shareNanos(i));
            } else if (wall.shareNanos(i) > 0) {
                parts.addOwnTime(span, wall.shareNanos(i), wall.ownNanos(i));
            }
        }
        return parts.sums.entrySet().stream()
                .map(each -> part(each.getKey(), each.getValue(), groups))
                .filter(part -> part.nanos() > 0)
                .sorted(Comparator.comparingLong(TimePart::nanos).reversed())
                .toList();
    }

    private static TimePart part(Object key, Sum sum, List<CallGroup> groups) {
        long nanos = Math.round(sum.nanos);
        if (key instanceof Integer index) {
            return new TimePart(nanos, groups.get(index).describe(), sum.span, groups.get(index), null);
        } else if (key instanceof Place place) {
            return new TimePart(
                    nanos,
                    place.text,
                    sum.span,
                    null,
                    SiteTime.group(sum.samples).get(0));
        }
        return new TimePart(nanos, key.toString(), sum.span, null, null);
    }

    private void addOwnTime(SpanNode span, long shareNanos, long ownNanos) {
        long asyncNanos = Math.min(ownNanos, span.asyncWaitNanos());
        SelfTime self = divide(span, ownNanos - asyncNanos).withAsyncWait(asyncNanos, ownNanos);
        double rest = 1 - self.asyncShare();
        add(SelfTime.ASYNC_WAIT + " in " + SpanLabels.of(span, names), span, self.asyncShare() * (double) shareNanos);
        for (SelfTime.Part part : self.parts()) {
            SiteTime site = part.time();
            CodeLocation at = site.at();
            boolean byLine = at != null && site.activity() != Activity.RUNNING && site.activity() != Activity.LOCK;
            add(
                            new Place(site.activity(), site.describe(), at != null && byLine ? at.line() : 0),
                            span,
                            part.share() * (double) shareNanos)
                    .samples
                    .addAll(site.samples());
            rest -= part.share();
        }
        String text = span.name().equals(QUEUE_WAIT)
                ? "waiting in an executor's queue"
                : "in " + SpanLabels.of(span, names) + " itself";
        add(text, span, Math.max(0, rest) * (double) shareNanos);
    }

    /**
     * Tasks that have no span of their own are sampled in the span that started them. Its thread's wait for them is then no
     * cause, and their time can exceed the span's own.
     */
    private static SelfTime divide(SpanNode span, long ownNanos) {
        List<StackSample> samples = span.samples();
        long elsewhereNanos = samples.stream()
                .filter(sample -> sample.activity() != Activity.WAITING
                        && !sample.thread().equals(span.thread()))
                .mapToLong(StackSample::weightNanos)
                .sum();
        long childNanos = Math.max(0, span.durationNanos() - ownNanos);
        if (elsewhereNanos == 0) {
            return SelfTime.of(samples, ownNanos, childNanos);
        }
        long waitingNanos = samples.stream()
                .filter(sample -> sample.activity() == Activity.WAITING)
                .mapToLong(StackSample::weightNanos)
                .sum();
        List<StackSample> working = samples.stream()
                .filter(sample -> sample.activity() != Activity.WAITING)
                .toList();
        return waitingNanos <= elsewhereNanos + childNanos
                ? SelfTime.of(working, ownNanos, 0)
                : SelfTime.of(samples, ownNanos, childNanos + elsewhereNanos);
    }

    private Sum add(Object key, SpanNode span, double nanos) {
        Sum sum = sums.computeIfAbsent(key, each -> new Sum(span));
        sum.nanos += nanos;
        if (nanos > sum.largestNanos) {
            sum.largestNanos = nanos;
            sum.span = span;
        }
        return sum;
    }
}
