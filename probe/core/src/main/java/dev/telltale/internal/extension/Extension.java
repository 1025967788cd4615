package dev.telltale.internal.extension;

/** An optional part on the class path, found by {@link java.util.ServiceLoader} when the registry is first looked at. */
public interface Extension {
    /** Registers what the part offers with {@link Extensions}. It starts no thread and opens nothing. */
    void install();
}
