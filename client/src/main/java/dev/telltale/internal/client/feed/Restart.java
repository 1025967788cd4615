package dev.telltale.internal.client.feed;

import java.util.List;

/**
 * A new run that a console has picked up.
 *
 * @param sameJvm whether the application restarted inside its JVM, as with Spring's devtools
 * @param restored what was put back, such as "2 traces"
 * @param warnings a sentence for each thing that could not be put back. They quote the program, so escape them
 */
public record Restart(String label, long pid, boolean sameJvm, List<String> restored, List<String> warnings) {
    /** One or two sentences for the user. */
    public String text() {
        if (sameJvm) {
            return label + " has restarted inside its JVM. The figures start again.";
        }
        return label + " is back. It has the pid " + pid
                + (restored.isEmpty() ? "" : ", with " + String.join(" and ", restored) + " as before") + ".";
    }
}
