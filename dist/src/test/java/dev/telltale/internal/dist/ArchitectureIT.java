package dev.telltale.internal.dist;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArchitectureIT {
    /** Each module, and those that it may use. */
    private static final Map<String, List<String>> ARROWS = Map.ofEntries(
            Map.entry("protocol", List.of()),
            Map.entry("probe/core", List.of("protocol")),
            Map.entry("probe/weaver", List.of("protocol", "probe/core")),
            Map.entry("probe/processor", List.of("protocol", "probe/core", "probe/weaver")),
            Map.entry("probe/maven-plugin", List.of("probe/weaver")),
            Map.entry("probe/agent", List.of("probe/core", "probe/weaver", "probe/metrics")),
            Map.entry("probe/metrics", List.of("probe/core")),
            Map.entry("probe/junit", List.of("probe/core")),
            Map.entry("probe/micrometer", List.of("probe/core")),
            Map.entry("probe/opentelemetry", List.of("probe/core")),
            Map.entry("client", List.of("protocol")),
            Map.entry("repl", List.of("protocol", "client", "probe/weaver")),
            Map.entry("console-ui", List.of("protocol", "client", "repl")),
            Map.entry("mcp", List.of("protocol", "client", "repl")),
            Map.entry("demo", List.of("probe/core")));

    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/META-INF/"))
            .importPaths(ARROWS.keySet().stream()
                    .map(module -> Checkout.ROOT.resolve(module).resolve("target/classes"))
                    .toList());

    @Test
    void modulesUseOnlyThoseThatTheyMay() {
        ARROWS.forEach((module, allowed) -> {
            List<String> forbidden = ARROWS.keySet().stream()
                    .filter(other -> !other.equals(module) && !allowed.contains(other))
                    .toList();
            noClasses()
                    .that(in(List.of(module)))
                    .should()
                    .dependOnClassesThat(in(forbidden))
                    .check(ALL);
        });
    }

    @Test
    void theProbeNeedsOnlyTheBaseOfTheJdk() {
        classes()
                .that(in(List.of("probe/core")))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.telltale..",
                        "org.jspecify..",
                        "java.lang..",
                        "java.util..",
                        "java.io",
                        "java.nio..",
                        "java.net",
                        "java.math",
                        "java.time..",
                        "java.security",
                        // Only the sampler uses this, and only where the module is present.
                        "com.sun.management")
                .check(ALL);
    }

    @Test
    void onlyTheFrontEndsKnowOfTerminalsAndWindows() {
        noClasses()
                .that(DescribedPredicate.not(in(List.of("repl", "console-ui"))))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.jline..", "picocli..", "javafx..")
                .check(ALL);
        noClasses()
                .that(in(List.of("repl")))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("javafx..")
                .check(ALL);
    }

    @Test
    void publicTypesAreInThePromisedPackagesOrInternal() {
        classes()
                .that()
                .arePublic()
                .should()
                .resideInAnyPackage(
                        "dev.telltale",
                        "dev.telltale.metrics",
                        "dev.telltale.junit",
                        "dev.telltale.micrometer",
                        "dev.telltale.opentelemetry",
                        "dev.telltale.demo",
                        "dev.telltale.internal..")
                .check(ALL);
    }

    @Test
    void noTwoClassesHaveOneName() {
        assertThat(ALL.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(ALL.stream()
                        .map(JavaClass::getPackage)
                        .distinct()
                        .filter(each -> !each.isAnnotatedWith("org.jspecify.annotations.NullMarked")))
                .isEmpty();
    }

    private static DescribedPredicate<JavaClass> in(List<String> modules) {
        return DescribedPredicate.describe(
                "are in " + modules,
                type -> type.getSource()
                        .filter(source -> modules.stream()
                                .anyMatch(module ->
                                        source.getUri().toString().contains("/" + module + "/target/classes/")))
                        .isPresent());
    }
}
