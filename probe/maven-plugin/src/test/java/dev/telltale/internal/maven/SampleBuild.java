package dev.telltale.internal.maven;

import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A copy of a sample project, and Maven to build it. Its local repository links to the user's for all but Telltale's own
 * artifacts, which come from this checkout, so nothing has to be installed and nothing of ours is left there.
 */
final class SampleBuild {
    private static final Path ROOT = Path.of(System.getProperty("telltale.root"));
    private static final String VERSION = System.getProperty("telltale.version");
    private static final Map<String, String> MODULES = Map.of(
            "telltale-parent", ".",
            "telltale-protocol", "protocol",
            "telltale-probe", "probe/core",
            "telltale-weaver", "probe/weaver",
            "telltale-processor", "probe/processor",
            "telltale-maven-plugin", "probe/maven-plugin");

    final Path project;
    private final Path directory;
    private final Path repository;

    record Result(int status, String output) {}

    SampleBuild(String sample, Path directory) throws IOException {
        this.directory = directory;
        project = directory.resolve(sample);
        repository = Files.createDirectory(directory.resolve("repository"));
        Path original = ROOT.resolve("probe/maven-plugin/src/it").resolve(sample);
        try (Stream<Path> files = Files.walk(original)) {
            for (Path file : files.toList()) {
                Files.copy(file, project.resolve(original.relativize(file)));
            }
        }
        Path users = Path.of(System.getProperty("local.repository"));
        link(users, repository, "dev");
        link(users.resolve("dev"), Files.createDirectory(repository.resolve("dev")), "telltale");
        for (Map.Entry<String, String> module : MODULES.entrySet()) {
            stage(module.getKey(), ROOT.resolve(module.getValue()));
        }
    }

    Result maven(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                "-B",
                "-ntp",
                "-DskipTests",
                "-Dmaven.repo.local=" + repository,
                "-Dtelltale.version=" + VERSION));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).directory(project.toFile());
        builder.environment().put("JAVA_HOME", Jdk.current().home().toString());
        builder.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
        return run(builder);
    }

    List<String> runJar(Jdk jdk, String module, String... options) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(jdk.java().toString()));
        command.addAll(List.of(options));
        command.addAll(List.of("-jar", jar(module).toString()));
        return run(new ProcessBuilder(command)).output().lines().toList();
    }

    Path jar(String module) {
        return project.resolve(module).resolve("target").resolve(module + "-1.jar");
    }

    /** Takes the links away, so that whatever cleans up the directory never meets the user's repository. */
    void unlink() throws IOException {
        try (Stream<Path> links = Files.find(repository, 2, (path, found) -> found.isSymbolicLink())) {
            for (Path link : links.toList()) {
                Files.delete(link);
            }
        }
    }

    private Result run(ProcessBuilder builder) throws IOException, InterruptedException {
        try (Child child = Child.start(builder, directory.resolve("sockets"))) {
            // The first build may have to fetch plugins.
            child.process().waitFor(3, TimeUnit.MINUTES);
            return new Result(child.awaitExit(), child.output());
        }
    }

    private void stage(String artifact, Path module) throws IOException {
        Path target = Files.createDirectories(
                repository.resolve("dev/telltale").resolve(artifact).resolve(VERSION));
        String name = artifact + "-" + VERSION;
        Path reduced = module.resolve("dependency-reduced-pom.xml");
        Files.copy(Files.exists(reduced) ? reduced : module.resolve("pom.xml"), target.resolve(name + ".pom"));
        if (!artifact.endsWith("-parent")) {
            Files.copy(module.resolve("target").resolve(name + ".jar"), target.resolve(name + ".jar"));
        }
    }

    private static void link(Path from, Path into, String except) throws IOException {
        try (Stream<Path> children = Files.isDirectory(from) ? Files.list(from) : Stream.empty()) {
            for (Path child : children.filter(one -> !one.endsWith(except)).toList()) {
                Files.createSymbolicLink(into.resolve(child.getFileName()), child);
            }
        }
    }
}
