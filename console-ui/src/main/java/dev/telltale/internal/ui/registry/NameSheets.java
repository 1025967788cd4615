package dev.telltale.internal.ui.registry;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.widget.DetailContent;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;
import java.util.stream.Stream;

/** Describes an entry of the registry. */
final class NameSheets {
    private NameSheets() {}

    static DetailContent of(NameNode entry, ModelReader reader) {
        DetailContent sheet = new DetailContent().title(entry.name());
        if (entry.kind() == NameNode.Kind.GROUP) {
            return sheet.note("A group of names. The pattern " + entry.name() + ".** covers them all.")
                    .link("Show their events", new NavigationTarget.Events(entry.name() + ".**"));
        }
        boolean span = entry.kind() == NameNode.Kind.SPAN;
        List<NameInfo> events = (span ? Stream.of(Names.START, Names.STOP, Names.EXCEPTION) : Stream.of(""))
                .flatMap(ending -> reader.name(entry.name() + ending).stream())
                .toList();
        // A span prefix has several events. Its stop event has all the fields.
        NameInfo main = events.get(span ? 1 : 0);
        sheet.pill(span ? "Spannable prefix" : "Event", "accent").paragraph(main.description());
        switch (entry.mark()) {
            case NEVER_SEEN -> sheet.note("Declared, but not seen while this console has been watching.");
            case UNDECLARED ->
                sheet.note("Seen, but never declared. Declare it with Telltale." + (span ? "span" : "event") + "(\""
                        + entry.name() + "\"), or check its spelling.");
            case NONE -> {}
        }
        sheet.pair("Source", main.source());
        if (span) {
            sheet.link("Show its traces", NavigationTarget.Traces.of(entry.name()));
        } else {
            sheet.pair("Count", count(main));
        }
        sheet.link("Show its events", new NavigationTarget.Events(entry.name() + (span ? ".*" : "")));
        if (span) {
            sheet.section("Events");
            events.forEach(
                    event -> sheet.pair(event.name().substring(entry.name().length()), count(event)));
        }
        fields(sheet, "Measurements", main.measurements());
        fields(sheet, "Metadata", main.metadata());
        handlers(sheet, events, reader.handlers());
        EventRecord latest = main.latest();
        if (latest != null) {
            sheet.section("Latest example")
                    .note(DisplayFormats.time(latest.timeNanos())
                            + (latest.thread().isEmpty() ? "" : " on " + latest.thread()))
                    .fields(latest);
        }
        return sheet;
    }

    private static String count(NameInfo name) {
        return DisplayFormats.count(name.count())
                + (name.dropped() == 0 ? "" : " (" + DisplayFormats.count(name.dropped()) + " without detail)");
    }

    private static void fields(DetailContent sheet, String title, List<NameInfo.Field> fields) {
        if (!fields.isEmpty()) {
            sheet.section(title);
        }
        for (NameInfo.Field field : fields) {
            String type = field.type().isEmpty() ? "" : " (" + field.type() + ")";
            String text = (field.description() + type).strip();
            sheet.pair(field.key(), text.isEmpty() ? DisplayFormats.NONE : text);
        }
    }

    private static void handlers(DetailContent sheet, List<NameInfo> events, List<HandlerRow> all) {
        List<HandlerRow> handlers = all.stream()
                .filter(handler -> events.stream().anyMatch(event -> handler.handles(event.name())))
                .toList();
        sheet.section("Handlers").note(handlers.isEmpty() ? "None is attached." : "");
        handlers.forEach(handler -> sheet.link(handler.id(), new NavigationTarget.Handler(handler.id())));
    }
}
