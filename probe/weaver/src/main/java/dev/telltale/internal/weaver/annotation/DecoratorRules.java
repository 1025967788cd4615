package dev.telltale.internal.weaver.annotation;

import java.util.ArrayList;
import java.util.List;

/** What may be wrong with the use of a decorator. */
public final class DecoratorRules {
    public static final String DECORATOR = "dev.telltale.Decorator";
    public static final String MEMOIZE = "dev.telltale.Memoize";

    public static final String ON_CONSTRUCTOR =
            "A constructor cannot be decorated. Move the annotation to a factory method.";

    private DecoratorRules() {}

    /** @param own whether the annotation is the method's, and not its class's */
    public static List<String> mistakes(
            String annotation, AnnotationValues elements, AnnotatedMethod method, boolean own) {
        if (!method.hasBody()) {
            return List.of(method.noBody(label(annotation)));
        }
        List<String> mistakes = new ArrayList<>();
        if (annotation.equals(MEMOIZE)) {
            EventNames.mistake(memoizeName(elements)).ifPresent(mistakes::add);
            if (elements.number("maxSize", 1) < 1) {
                mistakes.add("The maxSize of @Memoize is " + elements.number("maxSize", 1) + ". Give 1 or more.");
            }
            if (own && method.isVoid()) {
                mistakes.add(method.name() + " is void, so @Memoize has nothing to remember. Remove it.");
            }
        }
        return mistakes;
    }

    public static String memoizeName(AnnotationValues memoize) {
        return memoize.text("value", "telltale.memoize");
    }

    public static String notRetained(String annotation) {
        return "The decorator " + label(annotation) + " is not kept until run time, when its advice reads it."
                + " Give it @Retention(RetentionPolicy.RUNTIME).";
    }

    /** The annotation as it is written. */
    public static String label(String annotation) {
        return "@" + annotation.substring(Math.max(annotation.lastIndexOf('.'), annotation.lastIndexOf('$')) + 1);
    }
}
