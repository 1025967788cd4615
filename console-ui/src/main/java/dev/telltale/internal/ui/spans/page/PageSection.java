package dev.telltale.internal.ui.spans.page;

/** The parts of a trace's page, of which one shows at a time. */
public enum PageSection {
    TIME("Time"),
    QUERIES("Queries"),
    CALLS("Calls"),
    LOGS("Logs"),
    EXCEPTIONS("Exceptions"),

    /** The box that is selected in the graph. */
    SELECTION("Selection");

    private final String label;

    PageSection(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
