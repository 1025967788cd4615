package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.subject.Main;
import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * A class that {@code HttpLab} runs, with the old and the newest versions of its libraries.
 *
 * @param type its name in the package {@code com.example.subject.http}
 * @param old each {@code group:artifact:version}, with spaces between them; may be empty
 * @param ports by age: how to change the sources for versions that the tests are not compiled against
 */
record LabProgram(String type, String old, String newest, Map<LibraryAge, Port> ports) {
    private static final String PACKAGE = "com/example/subject/http/";

    /** Replaces one package's name by another's, in these classes. */
    record Port(String from, String to, List<String> classes) {}

    static LabProgram of(String type, String old, String newest) {
        return new LabProgram(type, old, newest, Map.of());
    }

    /** For a library whose versions differ only in the end of one artifact's name. */
    static LabProgram of(String type, String artifact, String old, String newest) {
        return of(type, artifact + ":" + old, artifact + ":" + newest);
    }

    /** At that age, the class and any others that are named are compiled again, with one package in place of another. */
    LabProgram ported(LibraryAge age, String from, String to, String... others) {
        Map<LibraryAge, Port> more = new HashMap<>(ports);
        more.put(
                age,
                new Port(
                        from,
                        to,
                        Stream.concat(Stream.of(type), Stream.of(others)).toList()));
        return new LabProgram(type, old, newest, more);
    }

    /** The class and its class path, as {@code HttpLab} takes them. */
    String arguments(LibraryAge age, Path directory) throws Exception {
        String artifacts = age == LibraryAge.OLD ? old : newest;
        String libraries = artifacts.isEmpty() ? "" : TestLibraries.joined(artifacts.split(" ", -1));
        Port port = ports.get(age);
        return type + " " + (port == null ? "" : compile(port, libraries, directory) + File.pathSeparator) + libraries;
    }

    private static Path compile(Port port, String libraries, Path directory) throws Exception {
        Path classes = Files.createTempDirectory(directory, "ported");
        String classPath = libraries + File.pathSeparator + Subject.place(Main.class);
        List<String> arguments =
                new ArrayList<>(List.of("-proc:none", "-nowarn", "-cp", classPath, "-d", classes.toString()));
        for (String name : port.classes()) {
            String source = Files.readString(source(name)).replace(port.from(), port.to());
            arguments.add(
                    Files.writeString(classes.resolve(name + ".java"), source).toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        return classes;
    }

    /** A class that suits none of the versions on the tests' own class path is kept as a resource. */
    private static Path source(String name) throws URISyntaxException {
        URL resource = LabProgram.class.getResource(name + ".java.txt");
        return resource != null ? Path.of(resource.toURI()) : Path.of("src/test/java", PACKAGE, name + ".java");
    }
}
