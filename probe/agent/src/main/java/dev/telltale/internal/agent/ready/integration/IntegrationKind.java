package dev.telltale.internal.agent.ready.integration;

/** A group of integrations that users switch on and off together. The ids are promised. */
public enum IntegrationKind {
    HTTP("http", "HTTP server", "Requests that the program serves"),
    JDBC("jdbc", "JDBC", "SQL statements, and waits for connections and commits"),
    CLIENT("client", "HTTP client", "Requests that the program sends"),
    REDIS("redis", "Redis", "Redis commands"),
    KAFKA("kafka", "Kafka", "Records that are sent, and the handling of those received"),
    SPRING("spring", "Spring", "Controllers, services and repositories"),
    TESTS("tests", "Tests", "Each test that the JUnit Platform runs"),
    LOGS("logs", "Logs", "Log records, inside their span"),
    ASYNC("async", "Async work", "Keeps work on other threads inside its span"),
    JVM("jvm", "JVM events", "GC pauses, heap, CPU and threads");

    private final String id;
    private final String label;
    private final String description;

    IntegrationKind(String id, String label, String description) {
        this.id = id;
        this.label = label;
        this.description = description;
    }

    /** What users type after {@code instrument}. */
    public String id() {
        return id;
    }

    /** The text of its switch in the dashboard. */
    public String label() {
        return label;
    }

    /** Whether its spans need {@link #ASYNC} to form whole trees. */
    public boolean makesSpans() {
        return this != LOGS && this != ASYNC && this != JVM;
    }

    public String description() {
        return description;
    }
}
