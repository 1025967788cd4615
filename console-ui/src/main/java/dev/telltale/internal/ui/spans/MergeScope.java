package dev.telltale.internal.ui.spans;

/** Which traces are added up. */
enum MergeScope {
    ALL("All traces"),
    LISTED("Listed traces"),
    ONE("This trace");

    private final String label;

    MergeScope(String label) {
        this.label = label;
    }

    @Override
    public String toString() {
        return label;
    }
}
