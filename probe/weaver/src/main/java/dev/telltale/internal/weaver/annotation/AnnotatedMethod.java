package dev.telltale.internal.weaver.annotation;

import java.util.List;

/**
 * An annotated method, as both the compiler and a class file can describe it.
 *
 * @param className its class's binary name, with dots
 */
public record AnnotatedMethod(String className, String name, List<String> parameters, boolean isVoid, boolean hasBody) {
    private static final List<String> OF_EVERY_RECORD = List.of("equals/1", "hashCode/0", "toString/0");
    private static final List<String> OF_EVERY_ENUM = List.of("values/0", "valueOf/1");

    /** Whether an annotation on a record skips this method, which the compiler may have written. */
    public boolean isRecordMember(List<String> components) {
        return OF_EVERY_RECORD.contains(arity()) || (parameters.isEmpty() && components.contains(name));
    }

    /** Whether an annotation on an enum skips this method. */
    public boolean isEnumMember() {
        return OF_EVERY_ENUM.contains(arity());
    }

    /** Whether an annotation type marks a method that Lombok wrote. */
    public static boolean marksGeneratedCode(String annotationType) {
        return annotationType.equals("lombok.Generated");
    }

    /** The error message for an annotation, such as {@code @Traced}, on this method when it has no body. */
    public String noBody(String annotation) {
        return annotation + " is on " + name + ", which is abstract or native and has no body to weave."
                + " Move it to the method that implements " + name + ".";
    }

    /** The error message for an annotation on a type whose methods are all abstract. */
    public static String noBodies(String annotation) {
        return annotation + " is on a type whose methods have no bodies, and is not inherited."
                + " Move it to the class that implements them.";
    }

    private String arity() {
        return name + "/" + parameters.size();
    }
}
