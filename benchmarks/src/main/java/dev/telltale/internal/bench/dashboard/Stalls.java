package dev.telltale.internal.bench.dashboard;

import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.bench.stream.EmitterWithModel;
import java.awt.AWTException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/**
 * Starts the dashboard with its launcher, on a program that emits a million events a second as spans under 200 names, and then on one
 * with many routes, statements and threads. A
 * {@link ViewVisitorAgent} inside it does the measuring.
 */
final class Stalls {
    private static final int SPANS_PER_SECOND = 500_000;
    private static final int NAMES = 200;
    private static final int REQUESTS_PER_SECOND = 2_000;

    /** More than have rows, so that the overflow is in use. */
    private static final int ROUTES = 600;

    private static final int PAGE_ROWS = 5_000;

    private Stalls() {}

    public static void main(String[] arguments) throws IOException, InterruptedException, AWTException {
        try (EmitterWithModel quiet = new EmitterWithModel()) {
            // A first session, which visits no view, leaves the launcher's class-data archive.
            quiet.emitter().send(Opening.TRICKLE);
            new Opening().time(quiet);
        }
        try (EmitterWithModel rig = new EmitterWithModel()) {
            rig.emitter().send("names 2000000000 " + SPANS_PER_SECOND + " " + NAMES);
            String agent = "-javaagent:" + agentJar() + "=";
            visit(Opening.launcher(rig, agent + Integer.parseInt(arguments[0])));

            System.out.println("Without the archive, as in the first run of an installation:");
            ProcessBuilder bare = Opening.launcher(rig, agent + 0);
            // No JVM writes an archive with an agent in it, and the launcher asks for none where it cannot keep one.
            Path cache = ProjectDirectory.scratch();
            Files.createFile(cache.resolve("telltale"));
            bare.environment().put("XDG_CACHE_HOME", cache.toString());
            visit(bare);
        }
        try (EmitterWithModel rig = new EmitterWithModel()) {
            System.out.println("With " + ROUTES + " routes and as many statements, on 50 threads:");
            rig.emitter().send("routes 2000000000 " + REQUESTS_PER_SECOND + " " + ROUTES);
            visit(Opening.launcher(rig, "-javaagent:" + agentJar() + "=" + Integer.parseInt(arguments[0])));
        }
        try (EmitterWithModel rig = new EmitterWithModel()) {
            System.out.println("On the page of a request with " + PAGE_ROWS + " statements and as many log lines:");
            rig.emitter().send("pages 2000000000 1 " + PAGE_ROWS);
            visit(Opening.launcher(rig, "-javaagent:" + agentJar() + "=" + ViewVisitorAgent.PAGE));
        }
    }

    private static void visit(ProcessBuilder launcher) throws IOException, InterruptedException {
        launcher.environment().put("TELLTALE_DIR", ProjectDirectory.scratch().toString());
        int status = launcher.inheritIO().start().waitFor();
        if (status != 0) {
            throw new IllegalStateException("The dashboard exited with status " + status);
        }
    }

    private static Path agentJar() throws IOException {
        Manifest manifest = new Manifest();
        Attributes main = manifest.getMainAttributes();
        main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        main.put(
                Attributes.Name.CLASS_PATH,
                ViewVisitorAgent.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toString());
        main.putValue("Premain-Class", ViewVisitorAgent.class.getName());
        Path jar = ProjectDirectory.scratch().resolve("visitor.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
        return jar;
    }
}
