package dev.telltale.internal.dist;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CorePackageOrderIT {
    /** Each package may use only those before it. The API's package, {@code dev.telltale}, is outside the order. */
    private static final List<String> ORDER = Stream.of(
                    "log",
                    "value",
                    "context",
                    "stream",
                    "event",
                    "span",
                    "handler",
                    "extension",
                    "sample",
                    "woven",
                    "traced",
                    "decorator",
                    "discovery",
                    "server",
                    "bridge")
            .map(name -> "dev.telltale.internal." + name)
            .toList();

    private static final JavaClasses CORE =
            new ClassFileImporter().importPath(Checkout.ROOT.resolve("probe/core/target/classes"));

    @Test
    void noPackageUsesOneThatComesAfterIt() {
        for (int i = 0; i < ORDER.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(ORDER.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(ORDER.subList(i + 1, ORDER.size()).toArray(String[]::new))
                    .allowEmptyShould(true)
                    .check(CORE);
        }
    }

    @Test
    void everyInternalPackageHasAPlaceInTheOrder() {
        assertThat(CORE.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> !name.equals("dev.telltale"))
                        .distinct())
                .isNotEmpty()
                .isSubsetOf(ORDER);
    }
}
