package dev.telltale.internal.agent;

import com.example.subject.Main;
import com.example.subject.Spy;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** A running {@link Main}, with none of Telltale on its class path unless a test puts it there. */
record Subject(Child child, Path sockets) implements AutoCloseable {
    static final Path AGENT = Path.of(System.getProperty("telltale.agent"));

    /** The directory is the test's own. The libraries are named by a class of each. */
    static Subject start(Jdk jdk, Path directory, List<String> options, Class<?>... libraries) throws Exception {
        return start(jdk, directory, options, places(libraries));
    }

    /** With libraries that are given by their paths. */
    static Subject start(Jdk jdk, Path directory, List<String> options, List<String> libraries) throws Exception {
        Subject subject = launch(jdk, directory, options, libraries);
        try {
            subject.child.awaitLine("ready");
        } catch (AssertionError e) {
            subject.close();
            throw e;
        }
        return subject;
    }

    /** As {@link #start}, without waiting for its main method. */
    static Subject launch(Jdk jdk, Path directory, List<String> options, Class<?>... libraries) throws Exception {
        return launch(jdk, directory, options, places(libraries));
    }

    private static List<String> places(Class<?>... libraries) throws URISyntaxException {
        List<String> places = new ArrayList<>();
        for (Class<?> library : libraries) {
            places.add(place(library));
        }
        return places;
    }

    private static Subject launch(Jdk jdk, Path directory, List<String> options, List<String> libraries)
            throws Exception {
        List<String> classPath = new ArrayList<>(List.of(place(Main.class)));
        classPath.addAll(libraries);
        List<String> command = new ArrayList<>(List.of(
                jdk.java().toString(), "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:SoftRefLRUPolicyMSPerMB=0"));
        command.addAll(options);
        command.addAll(List.of("-cp", String.join(File.pathSeparator, classPath), Main.class.getName()));
        Path sockets = directory.resolve("sockets");
        return new Subject(Child.start(new ProcessBuilder(command).directory(directory.toFile()), sockets), sockets);
    }

    static String place(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString();
    }

    /** The option that loads {@link Spy}. */
    static String spy(Path directory) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("Premain-Class", Spy.class.getName());
        manifest.getMainAttributes().putValue("Can-Retransform-Classes", "true");
        Path jar = directory.resolve("spy.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
        return "-javaagent:" + jar;
    }

    /** Runs a method, such as {@code Shop total}, and returns its result as text. */
    String run(String line) throws IOException, InterruptedException {
        child.send(line);
        String answer = child.awaitLine("=> ");
        return answer.substring(answer.indexOf("=> ") + 3);
    }

    Target target() throws ClientException, InterruptedException {
        return new ProgramDiscovery(sockets).resolve(Long.toString(child.pid()));
    }

    Console console() throws ClientException, InterruptedException {
        return new Console(target());
    }

    List<String> socketFiles() {
        String[] files = sockets.toFile().list();
        return files == null ? List.of() : List.of(files);
    }

    /** An orderly exit removes the files that a JVM keeps in the temporary directory. */
    @Override
    public void close() throws InterruptedException {
        child.process().toHandle().destroy();
        child.process().waitFor(10, TimeUnit.SECONDS);
        child.close();
    }
}
