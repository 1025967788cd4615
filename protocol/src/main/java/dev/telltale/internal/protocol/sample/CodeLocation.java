package dev.telltale.internal.protocol.sample;

import org.jspecify.annotations.Nullable;

/**
 * One frame of a stack.
 *
 * @param file empty if the class has no debug information
 * @param line 0 if unknown, and {@link #NATIVE} in a native method
 */
public record CodeLocation(String className, String method, String file, int line, Origin origin) {
    public static final int NATIVE = -2;

    /** The outermost frame of a stack that was too deep to keep whole. */
    public static final CodeLocation CUT = new CodeLocation("", "(outer frames left out)", "", 0, Origin.JDK);

    /** Whose code it is. The order is part of the protocol. */
    public enum Origin {
        APPLICATION,
        LIBRARY,
        JDK
    }

    public boolean isApplication() {
        return origin == Origin.APPLICATION;
    }

    /** Such as {@code com.acme.Cart.total}. */
    public String qualifiedMethod() {
        return className.isEmpty() ? method : className + "." + method;
    }

    /** Such as {@code Cart.total}. */
    public String shortMethod() {
        return qualifiedMethod().substring(className.lastIndexOf('.') + 1);
    }

    /** Such as {@code Cart.total(Cart.java:42)}. */
    public String shortText() {
        return toString().substring(className.lastIndexOf('.') + 1);
    }

    public boolean sameMethod(CodeLocation other) {
        return method.equals(other.method) && className.equals(other.className);
    }

    // Written by hand: on Java 17 the generated methods would keep the probe's classes in a JDK cache.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CodeLocation that
                && line == that.line
                && origin == that.origin
                && sameMethod(that)
                && file.equals(that.file);
    }

    @Override
    public int hashCode() {
        return (className.hashCode() * 31 + method.hashCode()) * 31 + line;
    }

    /** As in a stack trace, which is the form that IDEs turn into links: {@code com.acme.Cart.total(Cart.java:42)}. */
    @Override
    public String toString() {
        if (className.isEmpty()) {
            return method;
        } else if (line == NATIVE) {
            return qualifiedMethod() + "(Native Method)";
        }
        return qualifiedMethod() + "(" + (file.isEmpty() ? "Unknown Source" : line > 0 ? file + ":" + line : file)
                + ")";
    }
}
