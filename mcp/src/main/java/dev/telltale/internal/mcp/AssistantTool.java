package dev.telltale.internal.mcp;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * One tool: what the assistant is told about it, and the command that answers it.
 *
 * @param watches whether it is about one program, and so takes the parameter {@code program}
 */
record AssistantTool(
        String name,
        String description,
        boolean watches,
        List<Parameter> parameters,
        Function<ToolArguments, List<String>> command) {
    static final String PROGRAM = "program";

    private static final int MAX_TEXT = 2_000;

    /** A parameter, with its JSON Schema. All are optional. */
    record Parameter(String name, Map<String, Object> schema) {
        static Parameter text(String name, String description) {
            return new Parameter(name, Map.of("type", "string", "maxLength", MAX_TEXT, "description", description));
        }

        static Parameter choice(String name, String description, String... choices) {
            return new Parameter(name, Map.of("type", "string", "enum", List.of(choices), "description", description));
        }

        static Parameter flag(String name, String description) {
            return new Parameter(name, Map.of("type", "boolean", "description", description));
        }

        static Parameter number(String name, String description, int max) {
            return new Parameter(
                    name, Map.of("type", "integer", "minimum", 1, "maximum", max, "description", description));
        }
    }

    /** The SDK checks each call's arguments against this. */
    Map<String, Object> inputSchema() {
        Map<String, Object> properties = new LinkedHashMap<>();
        if (watches) {
            String description = "A pid or part of a name from list_programs, or the path of a recording, JFR or OTLP"
                    + " file. Default: that of the last call";
            properties.put(PROGRAM, Map.of("type", List.of("string", "integer"), "description", description));
        }
        parameters.forEach(parameter -> properties.put(parameter.name(), parameter.schema()));
        return Map.of("type", "object", "properties", properties, "additionalProperties", false);
    }
}
