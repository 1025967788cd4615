package dev.telltale.internal.weaver.annotation;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What {@code @Traced} means for one method.
 *
 * @param own the method's annotation
 * @param ofClass its class's annotation
 * @param defaults the nearest package's {@code Traced.Defaults}
 */
public record TracedOptions(
        AnnotatedMethod method, AnnotationValues own, AnnotationValues ofClass, AnnotationValues defaults) {
    public static final String ANNOTATION = "dev.telltale.Traced";
    public static final String DEFAULTS = "dev.telltale.Traced$Defaults";
    public static final List<String> FUNCTIONS = List.of("mapArguments", "mapResult", "mapMetadata", "when");

    private static final String ALL = "*";
    /** What Kotlin calls {@code this} where it compiles a function of an interface to a static method. */
    private static final String KOTLIN_RECEIVER = "$this";

    private static final long MAX_THROTTLE_MILLIS = 86_400_000;

    public String name() {
        String given = own.text("value", "");
        if (!given.isEmpty()) {
            return given;
        }
        String start = own.has("service") ? "" : ofClass.text("value", "");
        if (start.isEmpty()) {
            String prefix = defaults.text("prefix", "");
            String service = text("service", "");
            start = (prefix.isEmpty() ? "" : prefix + ".")
                    + (service.isEmpty() ? EventNames.service(method.className()) : service);
        }
        return start + "." + EventNames.snakeCase(method.name());
    }

    public boolean isEnabled() {
        return from("enabled").flag("enabled", true) && level() != Level.OFF;
    }

    public boolean flag(String key) {
        return from(key).flag(key, false);
    }

    public String text(String key, String otherwise) {
        return from(key).text(key, otherwise);
    }

    public Level level() {
        return Level.valueOf(text("level", "INFO"));
    }

    public long throttleMillis() {
        return from("throttleMillis").number("throttleMillis", 1_000);
    }

    public String keep() {
        return text("keep", "FIRST");
    }

    /** The chosen parameters, in their own order. */
    public List<String> arguments() {
        List<String> chosen = from("arguments").texts("arguments");
        boolean all = !from("arguments").has("arguments") || chosen.contains(ALL);
        return method.parameters().stream()
                .filter(name -> (all && !name.equals(KOTLIN_RECEIVER)) || chosen.contains(name))
                .toList();
    }

    public List<String> locals() {
        return from("locals").texts("locals");
    }

    public boolean recordsResult() {
        boolean mapped = !from("mapResult").texts("mapResult").isEmpty();
        return !method.isVoid() && from("result").flag("result", mapped);
    }

    /** The class names of one of the {@link #FUNCTIONS}. */
    public List<String> functions(String key) {
        if ((key.equals("when") && method.isVoid()) || (key.equals("mapResult") && !recordsResult())) {
            return List.of();
        }
        return (from(key).has(key) ? from(key) : defaults).texts(key);
    }

    /** The mistakes that show without reading the method's body. */
    public List<String> mistakes() {
        if (!method.hasBody()) {
            return List.of(method.noBody("@Traced"));
        }
        List<String> mistakes = new ArrayList<>();
        EventNames.mistake(name()).ifPresent(mistakes::add);
        if (flag("oneShot") && EventNames.isPartOfSpan(name())) {
            mistakes.add("The one-shot event " + name() + " would be taken for part of a span."
                    + " Give it a name that does not end in .start, .stop or .exception.");
        }
        for (String argument : own.texts("arguments")) {
            if (!argument.equals(ALL) && !method.parameters().contains(argument)) {
                mistakes.add(method.name() + " has no parameter \"" + argument + "\". " + choices(method.parameters()));
            }
        }
        if (method.isVoid()
                && (own.flag("result", false)
                        || !own.texts("mapResult").isEmpty()
                        || !own.texts("when").isEmpty())) {
            mistakes.add(method.name() + " is void, so it has no result. Remove result, mapResult and when.");
        }
        if (text("throttle", "").isEmpty() && (own.has("throttleMillis") || own.has("keep"))) {
            mistakes.add("throttleMillis and keep apply to a throttle group. Name one, as in throttle = \"db\".");
        }
        if (throttleMillis() < 1 || throttleMillis() > MAX_THROTTLE_MILLIS) {
            mistakes.add("throttleMillis is " + throttleMillis() + ". Give from 1 to " + MAX_THROTTLE_MILLIS + ".");
        }
        return mistakes;
    }

    /**
     * A class's annotation may choose a parameter or a local that only some of its methods have, but not one that none has.
     *
     * @param key {@code arguments} or {@code locals}
     */
    public static <M> List<String> unmatched(
            AnnotationValues ofClass, String key, List<M> methods, Function<M, List<String>> names) {
        Set<String> known = methods.stream()
                .flatMap(method -> names.apply(method).stream())
                .collect(Collectors.toCollection(TreeSet::new));
        String what = key.equals("locals") ? "local variable" : "parameter";
        return ofClass.texts(key).stream()
                .filter(name -> !name.equals(ALL) && !known.contains(name))
                .map(name ->
                        "No method of this class has a " + what + " \"" + name + "\". " + choices(List.copyOf(known)))
                .toList();
    }

    static String choices(List<String> names) {
        return names.isEmpty() ? "There are none to choose from." : "Choose from: " + String.join(", ", names) + ".";
    }

    private AnnotationValues from(String key) {
        return own.has(key) ? own : ofClass;
    }
}
