package dev.telltale.internal.weaver.annotation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Traced;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Secrets are masked by their parameter's name, so the build must say where there are no names. */
class ParameterNamesWarningTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"@Traced", "@Memoize"})
    void aClassWithoutNamesIsWarnedOfOnce(String annotation) throws Exception {
        assertThat(warnings(annotation, "-g:none"))
                .singleElement()
                .asString()
                .contains("Login has no parameter names", "none is masked", "-parameters");
    }

    @ParameterizedTest
    @CsvSource({"@Traced, -g", "@Traced, -parameters", "@Traced(arguments = {}), -g:none"})
    void nothingIsSaidWhereNamesAreKnownOrNotNeeded(String annotation, String option) throws Exception {
        assertThat(warnings(annotation, option)).isEmpty();
    }

    private List<String> warnings(String annotation, String option) throws Exception {
        Path source = Files.writeString(directory.resolve("Login.java"), """
                import dev.telltale.*;
                class Login {
                    ANNOTATION boolean check(String password) { return true; }
                    ANNOTATION boolean change(String password) { return true; }
                }
                """.replace("ANNOTATION", annotation));
        Path library = Path.of(
                Traced.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, option, "-proc:none", "-cp", library.toString(), source.toString());
        assertThat(status).isZero();
        return DirectoryWeaver.weave(directory, List.of(library), PurgePolicy.NOTHING, null)
                .warnings();
    }
}
