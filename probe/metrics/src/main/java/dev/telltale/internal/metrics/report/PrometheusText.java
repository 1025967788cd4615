package dev.telltale.internal.metrics.report;

import dev.telltale.internal.metrics.store.ExportNames;
import dev.telltale.internal.metrics.store.MetricDefinition;
import dev.telltale.internal.metrics.store.MetricRegistry;
import dev.telltale.internal.metrics.store.MetricSnapshot;
import dev.telltale.internal.metrics.store.SeriesTotals;
import dev.telltale.internal.metrics.store.UnitConversion;
import dev.telltale.metrics.Metric;
import dev.telltale.metrics.Unit;
import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.StringJoiner;

/** One metric in Prometheus's text format, version 0.0.4. Times are in seconds and sizes in bytes, as it expects. */
public final class PrometheusText {
    private static final double[] QUANTILES = {0.5, 0.9, 0.99};
    private static final char CONTROL_PICTURES = 0x2400;
    private static final char PRIVATE_USE = 0xf700;

    private final Appendable out;
    private final MetricDefinition metric;
    private final String family;
    private final UnitConversion toBase;

    private PrometheusText(Appendable out, MetricDefinition metric) {
        this.out = out;
        this.metric = metric;
        family = ExportNames.family(metric);
        Unit unit = metric.unit();
        toBase = unit == null
                ? UnitConversion.NONE
                : UnitConversion.between(unit, UnitConversion.isTime(unit) ? Unit.SECONDS : Unit.BYTES);
    }

    public static void writeAll(Appendable out) throws IOException {
        for (Iterator<MetricSnapshot> all = MetricRegistry.snapshots().iterator(); all.hasNext(); ) {
            MetricSnapshot snapshot = all.next();
            new PrometheusText(out, snapshot.definition()).write(snapshot);
        }
    }

    private void write(MetricSnapshot snapshot) throws IOException {
        String type = switch (metric.type()) {
            case COUNTER, SUM -> "counter";
            case LAST_VALUE -> "gauge";
            case SUMMARY -> "summary";
            case DISTRIBUTION -> "histogram";
        };
        out.append("# HELP " + family + " " + escape(help()) + "\n# TYPE " + family + " " + type + "\n");
        double[] bounds = metric.type() == Metric.Type.DISTRIBUTION ? snapshot.bounds() : new double[0];
        String[] boundTexts = Arrays.stream(bounds).mapToObj(this::number).toArray(String[]::new);
        for (MetricSnapshot.Row row : snapshot.rows()) {
            StringJoiner labels = new StringJoiner(",");
            row.series().tags().forEach((key, value) -> labels.add(label(ExportNames.label(key), value)));
            if (metric.hasBuckets()) {
                writeQuantilesOrBuckets(labels.toString(), row.totals(), bounds, boundTexts);
            } else if (!Double.isNaN(metric.value(row.totals()))) {
                sample("", labels.toString(), number(metric.value(row.totals())));
            }
        }
    }

    private void writeQuantilesOrBuckets(String labels, SeriesTotals totals, double[] bounds, String[] boundTexts)
            throws IOException {
        String before = labels.isEmpty() ? "" : labels + ",";
        if (metric.type() == Metric.Type.SUMMARY) {
            for (double quantile : QUANTILES) {
                sample("", before + label("quantile", NumberText.plain(quantile)), number(totals.quantile(quantile)));
            }
        } else {
            long[] counts = totals.countsBy(bounds);
            long upTo = 0;
            for (int i = 0; i < counts.length; i++) {
                upTo += counts[i];
                String bound = i < bounds.length ? boundTexts[i] : "+Inf";
                // Two custom bounds may differ only in digits that are not written.
                if (i + 1 >= bounds.length || !bound.equals(boundTexts[i + 1])) {
                    sample("_bucket", before + label("le", bound), Long.toString(upTo));
                }
            }
        }
        sample("_sum", labels, number(totals.sum()));
        sample("_count", labels, Long.toString(totals.count()));
    }

    private String help() {
        if (!metric.description().isBlank()) {
            return metric.description().strip();
        }
        String events = String.join(" and ", metric.events());
        return metric.type() == Metric.Type.COUNTER ? "Count of " + events : metric.measurement() + " of " + events;
    }

    private void sample(String suffix, String labels, String value) throws IOException {
        out.append(family + suffix + (labels.isEmpty() ? "" : "{" + labels + "}") + " " + value + "\n");
    }

    private String number(double value) {
        return NumberText.plain(toBase.apply(value));
    }

    private static String label(String name, String value) {
        return name + "=\"" + escape(value).replace("\"", "\\\"") + "\"";
    }

    /** The format has no escape for other control characters, and they would act on the terminal of whoever runs curl. */
    private static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\\' || c == '\n') {
                escaped.append('\\').append(c == '\n' ? 'n' : c);
            } else if (Character.isISOControl(c)) {
                // Each one gets a substitute of its own, so that different values stay different.
                escaped.append((char) (c < ' ' ? CONTROL_PICTURES + c : PRIVATE_USE + c));
            } else if ((c >= CONTROL_PICTURES && c < CONTROL_PICTURES + ' ')
                    || (c >= PRIVATE_USE && c < PRIVATE_USE + 0xa0)) {
                // The text has one of the substitutes itself. A mark before it tells the two apart.
                escaped.append(PRIVATE_USE).append(c);
            } else {
                escaped.append(c);
            }
        }
        return escaped.toString();
    }
}
