package dev.telltale.internal.repl.annotations;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.weaver.annotation.DirectoryWeaver;
import dev.telltale.internal.weaver.annotation.PurgePolicy;
import dev.telltale.internal.weaver.annotation.SourceLocator;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "Does what telltale-maven-plugin does, for any other build tool. Run it after javac, on the directory that"
                    + " javac wrote. The classes change in place; if any has a mistake, none does.",
            "A class that is already woven stays as it is. To weave it with other settings, compile it again."
        },
        examples = {
            "weave build/classes",
            "weave build/classes --class-path lib/security.jar # find decorators there",
            "weave build/classes --level info # leave debug and trace methods as compiled"
        })
final class WeaveCommand implements CommandAction {
    @Parameters(arity = "1", paramLabel = "FILE", description = "The directory of class files")
    private String directory = "";

    @Option(
            names = {"-cp", "--class-path"},
            paramLabel = "PATH",
            description = "The class path that they were compiled with")
    private String classPath = "";

    @Option(names = "--source-path", paramLabel = "PATH", description = "The sources, for exact lines in errors")
    private String sourcePath = "";

    @Option(names = "--level", paramLabel = "LEVEL", description = "Weave no @Traced method below this; off for none")
    private String level = "all";

    @Option(names = "--strict", description = "Weave only the @Traced methods that have a condition")
    private boolean strict;

    @Override
    public ResultView run(CommandContext context) throws ClientException {
        try {
            PurgePolicy purge = PurgePolicy.of(level, strict);
            Path classes = Path.of(directory);
            if (!Files.isDirectory(classes)) {
                throw new ClientException(directory
                        + " is not a directory. Name the one that javac wrote, before it is made into a jar.");
            }
            return result(DirectoryWeaver.weave(classes, paths(classPath), purge, null), context);
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        } catch (IOException | UncheckedIOException e) {
            throw new ClientException(
                    "Weaving stopped at " + e.getMessage() + ". Check its permissions, and weave again.", e);
        }
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context) {
        return label.equals("LEVEL") ? AnnotationCommands.LEVELS : List.of();
    }

    private ResultView result(DirectoryWeaver.Report report, CommandContext context)
            throws ClientException, IOException {
        report.warnings().forEach(context::warn);
        if (report.mistakes().isEmpty()) {
            return ResultView.message(
                    report.summary(),
                    ResultView.object(
                            "woven", report.woven(), "already", report.alreadyWoven(), "purged", report.purged()));
        }
        List<Path> roots = paths(sourcePath);
        // Each stays on one line, for editors and build logs to recognise.
        context.screen()
                .note(report.mistakes().stream()
                        .map(mistake ->
                                Line.of(SourceLocator.locate(mistake, roots).toString(), Style.PLAIN))
                        .toList());
        throw new ClientException("Nothing was woven. Mend the annotations above, and compile again.");
    }

    /** As in javac, an entry that ends in a star stands for the jars of a directory. */
    private static List<Path> paths(String joined) throws IOException {
        List<Path> paths = new ArrayList<>();
        for (String entry : joined.split(File.pathSeparator)) {
            if (entry.endsWith("*")) {
                try (Stream<Path> files = Files.list(Path.of(entry.substring(0, entry.length() - 1)))) {
                    files.filter(file -> file.toString().endsWith(".jar"))
                            .sorted()
                            .forEach(paths::add);
                }
            } else if (!entry.isEmpty()) {
                paths.add(Path.of(entry));
            }
        }
        return paths;
    }
}
