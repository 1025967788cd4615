package dev.telltale.internal.protocol;

/** The short name that a program is listed and chosen by. */
public final class ProgramName {
    private ProgramName() {}

    /** The jar's file name or the main class without its package, from the property {@code sun.java.command}. */
    public static String of(String javaCommand) {
        String command = javaCommand.strip().replaceFirst("^jdk\\.compiler/\\S+ ", "");
        String first = command.split(" ", 2)[0];
        if (first.endsWith(".java") || first.endsWith(".jar") || first.endsWith(".war")) {
            return fileName(first);
        }
        // A jar's path may have spaces in it, which the JVM's record of its command does not quote.
        boolean isPath = first.matches("([/\\\\.~]|[A-Za-z]:).*") || (first.indexOf('.') < 0 && first.contains("/"));
        int end = Math.max(command.indexOf(".jar"), command.indexOf(".war"));
        if (isPath && end > 0) {
            return fileName(command.substring(0, end + 4));
        }
        return first.isEmpty() ? "java" : fileName(first.substring(first.lastIndexOf('.') + 1));
    }

    private static String fileName(String path) {
        return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    }
}
