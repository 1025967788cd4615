package dev.telltale.internal.processor;

import dev.telltale.Traced;
import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.Declaration;
import dev.telltale.internal.protocol.index.IndexReader;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import dev.telltale.internal.weaver.annotation.DirectoryWeaver;
import dev.telltale.internal.weaver.annotation.PurgePolicy;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.annotation.processing.Processor;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.eclipse.jdt.core.compiler.batch.BatchCompiler;
import org.junit.jupiter.api.Assertions;

/** Sources in a directory, built step by step as a build tool would. */
final class Project {
    static final String UNPROCESSED = "-proc:none";

    final Path sources;
    final Path classes;
    private final Path root;
    private final List<Path> changed = new ArrayList<>();

    Project(Path root) throws IOException {
        this.root = root;
        sources = root.resolve("src");
        classes = Files.createDirectories(root.resolve("classes"));
    }

    /** Writes a class. Its package and imports go on the first line, so the text keeps its line numbers. */
    Project write(String className, String text) throws IOException {
        String header = "package " + className.substring(0, className.lastIndexOf('.'))
                + "; import dev.telltale.*; import java.lang.annotation.*; import java.util.*; import java.util.function.*; ";
        Path file = sources.resolve(className.replace('.', '/') + ".java");
        Files.createDirectories(file.getParent());
        changed.add(Files.writeString(file, className.endsWith("package-info") ? text + " " + header : header + text));
        return this;
    }

    /** Compiles only what was written since the last time, and returns each complaint as {@code FILE:LINE: MESSAGE}. */
    List<String> tryToCompile(String... options) throws IOException, URISyntaxException {
        return runJavac(List.of(new IndexProcessor()), options);
    }

    /** Lets javac discover both processors, as it does in a build. */
    void compileWithLombok() throws IOException, URISyntaxException {
        String all = System.getProperty("java.class.path");
        Assertions.assertEquals(List.of(), runJavac(List.of(), "-cp", all, "-processorpath", all));
    }

    /** Compiles what was written since the last time with Eclipse's compiler, and returns its messages. */
    String compileWithEclipse() throws URISyntaxException {
        List<String> arguments =
                new ArrayList<>(List.of("-17", "-nowarn", "-d", classes.toString(), "-cp", classPath()));
        arguments.addAll(List.of("-processor", IndexProcessor.class.getName()));
        changed.forEach(file -> arguments.add(file.toString()));
        changed.clear();
        StringWriter messages = new StringWriter();
        PrintWriter out = new PrintWriter(messages);
        BatchCompiler.compile(arguments.toArray(String[]::new), out, out, null);
        return messages.toString();
    }

    private String classPath() throws URISyntaxException {
        return classes
                + File.pathSeparator
                + Path.of(Traced.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI());
    }

    private List<String> runJavac(List<Processor> processors, String... options)
            throws IOException, URISyntaxException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        DiagnosticCollector<JavaFileObject> said = new DiagnosticCollector<>();
        List<String> all = new ArrayList<>(List.of("-d", classes.toString(), "-cp", classPath()));
        all.addAll(List.of(options));
        try (StandardJavaFileManager files = javac.getStandardFileManager(said, null, null)) {
            JavaCompiler.CompilationTask task =
                    javac.getTask(null, files, said, all, null, files.getJavaFileObjectsFromPaths(changed));
            if (!processors.isEmpty()) {
                task.setProcessors(processors);
            }
            task.call();
        }
        changed.clear();
        return said.getDiagnostics().stream()
                .filter(one -> one.getSource() != null)
                .map(one -> sources.relativize(Path.of(one.getSource().toUri())) + ":" + one.getLineNumber() + ": "
                        + one.getMessage(Locale.ROOT))
                .toList();
    }

    Project compile(String... options) throws IOException, URISyntaxException {
        Assertions.assertEquals(List.of(), tryToCompile(options));
        return this;
    }

    DirectoryWeaver.Report weave(PurgePolicy purge) throws IOException {
        return DirectoryWeaver.weave(classes, List.of(), purge, root.resolve("originals"));
    }

    byte[] classFile(String className) throws IOException {
        return Files.readAllBytes(classes.resolve(IndexReader.classFile(className)));
    }

    List<ClassIndex> index(String packages) throws IOException {
        IndexReader reader = new IndexReader(packages, Assertions::fail);
        reader.readDirectory(classes);
        return reader.classes();
    }

    List<Declaration> declarations() throws IOException {
        return index("").stream().flatMap(one -> one.declarations().stream()).toList();
    }

    List<String> names() throws IOException {
        return declarations().stream().map(Declaration::name).toList();
    }

    /** Runs a main class, and returns the lines that it printed. */
    List<String> run(Jdk jdk, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                jdk.java().toString(), "-cp", classes + File.pathSeparator + System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        try (Child child = Child.start(new ProcessBuilder(command), root.resolve("sockets"))) {
            Assertions.assertEquals(0, child.awaitExit(), child::output);
            return child.output().lines().toList();
        }
    }
}
