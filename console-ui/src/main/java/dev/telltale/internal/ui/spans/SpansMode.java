package dev.telltale.internal.ui.spans;

/** What stands beside the list. */
enum SpansMode {
    TIME_ORDER("Time order"),
    MERGED("Merged"),
    TABLE("Table"),
    COMPARE("Compare");

    private final String label;

    SpansMode(String label) {
        this.label = label;
    }

    String label() {
        return label;
    }

    boolean hasScope() {
        return this == MERGED || this == TABLE;
    }
}
