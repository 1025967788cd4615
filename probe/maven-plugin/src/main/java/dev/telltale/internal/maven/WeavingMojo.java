package dev.telltale.internal.maven;

import dev.telltale.internal.weaver.annotation.DirectoryWeaver;
import dev.telltale.internal.weaver.annotation.PurgePolicy;
import dev.telltale.internal.weaver.annotation.SourceLocator;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;

/** The settings and the work that both goals share. */
@SuppressWarnings("NullAway.Init") // Maven sets the parameters.
abstract class WeavingMojo extends AbstractMojo {
    /**
     * The lowest level of traced method that is woven: all, trace, debug, info, warning or error. With off, none is.
     * Decorators are woven at every level.
     */
    @Parameter(property = "telltale.weave.level", defaultValue = "all")
    private String level;

    /** Weaves only the traced methods that have a condition. */
    @Parameter(property = "telltale.weave.strict", defaultValue = "false")
    private boolean strict;

    /** Weaves nothing, not even decorators. */
    @Parameter(property = "telltale.weave.skip", defaultValue = "false")
    private boolean skip;

    @Parameter(defaultValue = "${project.build.directory}/telltale-originals", readonly = true)
    private File originals;

    final void weave(File classes, List<String> classPath, List<String> sourceRoots) throws MojoFailureException {
        if (skip || !classes.isDirectory()) {
            getLog().info(skip ? "Weaving is skipped." : "No classes to weave.");
            return;
        }
        DirectoryWeaver.Report report;
        try {
            report = DirectoryWeaver.weave(
                    classes.toPath(),
                    paths(classPath),
                    PurgePolicy.of(level, strict),
                    originals.toPath().resolve(classes.getName()));
        } catch (IllegalArgumentException e) {
            throw new MojoFailureException(e.getMessage());
        } catch (IOException | UncheckedIOException e) {
            throw new MojoFailureException("Could not weave " + classes + ": " + e + ". Try mvn clean.", e);
        }
        report.warnings().forEach(getLog()::warn);
        if (!report.mistakes().isEmpty()) {
            throw new MojoFailureException(report.mistakes().stream()
                    .map(mistake ->
                            SourceLocator.locate(mistake, paths(sourceRoots)).toString())
                    .collect(Collectors.joining("\n", "Annotations could not be woven:\n", "\n")));
        }
        getLog().info(report.summary());
    }

    private static List<Path> paths(List<String> names) {
        return names.stream().map(Path::of).toList();
    }
}
