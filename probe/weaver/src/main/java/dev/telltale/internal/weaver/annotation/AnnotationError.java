package dev.telltale.internal.weaver.annotation;

/**
 * A fault in the use of an annotation.
 *
 * @param className the binary name, with dots
 * @param method empty if the fault is the class's
 * @param file the source file's path below its root
 * @param line 0 if the class file does not tell
 */
public record AnnotationError(String className, String method, String file, int line, String message) {
    @Override
    public String toString() {
        return file + (line > 0 ? ":" + line : "") + ": " + message;
    }
}
