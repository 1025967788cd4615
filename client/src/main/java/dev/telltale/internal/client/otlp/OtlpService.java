package dev.telltale.internal.client.otlp;

import io.opentelemetry.proto.resource.v1.Resource;

/**
 * The sender of spans and logs, from its resource.
 *
 * @param instance tells the processes of one service apart, since each has a clock of its own
 */
record OtlpService(String name, long pid, String instance) {
    private static final int MAX_NAME_CHARS = 100;

    static OtlpService of(Resource resource) {
        OtlpAttributes attributes = new OtlpAttributes(resource.getAttributesList());
        String name = attributes.text("service.name");
        return new OtlpService(
                name.isBlank() ? "unknown_service" : name.substring(0, Math.min(name.length(), MAX_NAME_CHARS)),
                attributes.number("process.pid"),
                attributes.text("service.instance.id", "host.name"));
    }
}
