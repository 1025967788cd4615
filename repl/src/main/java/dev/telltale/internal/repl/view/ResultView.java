package dev.telltale.internal.repl.view;

import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a command found. Only the form that the user asked for is ever made. */
public interface ResultView {
    ResultView NONE = of(List.of(), layout -> List.of());

    /** For people. A line that is too wide is wrapped. */
    List<Line> lines(TextLayout layout);

    /** For {@code --json}: the text of each object. */
    List<String> json();

    /** The objects hold plain values: null, Boolean, Number, String, List and Map. */
    static ResultView of(
            List<? extends Map<String, ? extends @Nullable Object>> objects, Function<TextLayout, List<Line>> text) {
        return new ResultView() {
            @Override
            public List<Line> lines(TextLayout layout) {
                return text.apply(layout);
            }

            @Override
            public List<String> json() {
                return objects.stream().map(Json::write).toList();
            }
        };
    }

    /** One after another. */
    static ResultView all(List<? extends ResultView> views) {
        return new ResultView() {
            @Override
            public List<Line> lines(TextLayout layout) {
                return views.stream()
                        .flatMap(view -> view.lines(layout).stream())
                        .toList();
            }

            @Override
            public List<String> json() {
                return views.stream().flatMap(view -> view.json().stream()).toList();
            }
        };
    }

    /** A sentence for people, in which `backticks` mark what to type, and one object for scripts. */
    static ResultView message(String sentence, Map<String, ? extends @Nullable Object> object) {
        return of(List.of(object), layout -> List.of(Line.marked(sentence, Style.PLAIN, layout)));
    }

    /** As {@link #message(String, Map)}, with an object of one key for each value. */
    static ResultView message(String sentence, String key, List<?> values) {
        return of(
                values.stream().map(value -> object(key, value)).toList(),
                layout -> List.of(Line.marked(sentence, Style.PLAIN, layout)));
    }

    /** An object from keys and values in turn. Unlike {@code Map.of}, it keeps their order and takes null. */
    static Map<String, @Nullable Object> object(@Nullable Object... keysAndValues) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            object.put(String.valueOf(keysAndValues[i]), keysAndValues[i + 1]);
        }
        return object;
    }
}
