package dev.telltale;

import java.util.Map;

/** A registered event as it stood when {@link Telltale#events()} was called. Text that nobody gave is empty. */
public interface EventInfo {
    String name();

    String description();

    /** The declared measurements, each with its description. */
    Map<String, String> measurements();

    /** The declared metadata keys, each with its description. */
    Map<String, String> metadata();

    /** The name of the class that registered it. */
    String source();
}
