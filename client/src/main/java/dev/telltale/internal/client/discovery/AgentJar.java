package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where the agent is, and how its options are written. */
public final class AgentJar {
    /** The launcher sets it. */
    public static final String PROPERTY = "telltale.agent";

    private AgentJar() {}

    /** The jar, at a path from which any JVM can load it. That is a copy if the installed one is not. */
    public static Path locate() throws ClientException {
        String named = System.getProperty(PROPERTY, "");
        if (named.isEmpty() || !Files.isRegularFile(Path.of(named))) {
            throw new ClientException("The agent's jar is " + (named.isEmpty() ? "not known" : "missing from " + named)
                    + ". Start the console with the telltale launcher, or give -D" + PROPERTY + "=JAR.");
        }
        return PortablePaths.ofJar(Path.of(named).toAbsolutePath().normalize());
    }

    /** One option. Its value is percent-encoded, so that neither the agent nor a command line splits it. */
    public static String option(String name, String value) {
        return name + "="
                + URLEncoder.encode(value, StandardCharsets.UTF_8)
                        .replace("+", "%20")
                        .replace("%2F", "/");
    }
}
