package dev.telltale.internal.client.export;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What an export can be. docs/recordings.md describes each. */
public enum ExportFormat {
    CHROME(".json", "Trace events, for Perfetto and speedscope"),
    OTLP(".otlp.json", "OpenTelemetry traces"),
    FOLDED(".folded", "Folded stacks, for flame graph tools"),
    JSONL(".jsonl", "One JSON object for each event"),
    CSV(".csv", "A table of spans and events, for a spreadsheet"),
    HTML(".html", "A flame graph on one self-contained page");

    private final String extension;
    private final String description;

    ExportFormat(String extension, String description) {
        this.extension = extension;
        this.description = description;
    }

    /** The format that a file's name suggests. */
    public static Optional<ExportFormat> of(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        return Stream.of(values())
                .filter(format -> name.endsWith(format.extension))
                .max(Comparator.comparingInt(format -> format.extension.length()));
    }

    /** With its dot. */
    public String extension() {
        return extension;
    }

    public String description() {
        return description;
    }

    /** As the user types it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether it holds the sums of traces, and not each one. */
    boolean isMerged() {
        return this == FOLDED || this == HTML;
    }

    boolean hasSamples() {
        return isMerged() || this == CHROME;
    }

    /** Whether it has entries of their own for plain events. */
    boolean hasEvents() {
        return this == CHROME || this == JSONL || this == CSV;
    }

    FormatWriter writer(Writer out, String title) throws IOException {
        return switch (this) {
            case CHROME -> new ChromeWriter(out);
            case OTLP -> new OtlpWriter(out);
            case FOLDED -> new FoldedWriter(out);
            case JSONL -> new JsonLinesWriter(out);
            case CSV -> new CsvWriter(out);
            case HTML -> new HtmlWriter(out, title);
        };
    }
}
