package dev.telltale.internal.dist;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks the order of the agent's packages. */
class AgentArchitectureIT {
    private static final String AGENT = "dev.telltale.internal.agent";

    /** A package and its subpackages may use only those before it. The root package comes last. */
    private static final List<String> ORDER =
            List.of("start", "hook", "code", "access", "reactive", "span", "weave", "trace", "ready", "jfr");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/META-INF/"))
            .importPath(Checkout.ROOT.resolve("probe/agent/target/classes"));

    @Test
    void everyPackageHasAPlaceInTheOrder() {
        assertThat(CLASSES.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> !name.equals(AGENT))
                        .map(name -> name.substring(AGENT.length() + 1).replaceFirst("\\..*", ""))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(ORDER);
    }

    @Test
    void aPackageUsesOnlyThoseBeforeIt() {
        for (int i = 0; i < ORDER.size(); i++) {
            String[] later = Stream.concat(
                            ORDER.stream().skip(i + 1).map(name -> AGENT + "." + name + ".."), Stream.of(AGENT))
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(AGENT + "." + ORDER.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(CLASSES);
        }
    }

    @Test
    void subpackagesHaveNoCycles() {
        slices().matching(AGENT + ".(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theStartPackageUsesOnlyTheJdk() {
        classes()
                .that()
                .resideInAPackage(AGENT + ".start")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(AGENT + ".start", "java..", "org.jspecify..")
                .because("it stays in the system class loader, which cannot see the rest of the agent")
                .check(CLASSES);
    }
}
