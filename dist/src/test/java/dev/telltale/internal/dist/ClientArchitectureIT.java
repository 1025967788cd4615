package dev.telltale.internal.dist;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks the order of the client's packages, and that the front ends leave the protocol to the client. */
class ClientArchitectureIT {
    private static final String CLIENT = "dev.telltale.internal.client.";

    /** A package may use only those before it. */
    private static final List<String> ORDER = List.of(
            "names",
            "event",
            "stats",
            "span",
            "analysis",
            "profile",
            "summary",
            "model",
            "reply",
            "request",
            "feed",
            "findings",
            "settings",
            "jar",
            "encoding",
            "jfr",
            "otlp",
            "recording",
            "export",
            "compare",
            "discovery",
            "source");

    private static final JavaClasses CLIENT_CLASSES = classesOf("client");
    private static final JavaClasses FRONT_ENDS = classesOf("repl", "console-ui");

    @Test
    void everyPackageOfTheClientHasAPlaceInTheOrder() {
        assertThat(CLIENT_CLASSES.stream().map(JavaClass::getPackageName).distinct())
                .containsExactlyInAnyOrderElementsOf(
                        ORDER.stream().map(name -> CLIENT + name).toList());
    }

    @Test
    void aPackageOfTheClientUsesOnlyThoseBeforeIt() {
        for (int i = 0; i < ORDER.size() - 1; i++) {
            String[] later =
                    ORDER.stream().skip(i + 1).map(name -> CLIENT + name).toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(CLIENT + ORDER.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(CLIENT_CLASSES);
        }
    }

    /** SavedLayout is exempt because it reads the dashboard's own file, and not a message from a program. */
    @Test
    void theFrontEndsDoNotReadMessagesByKey() {
        noClasses()
                .that()
                .doNotHaveSimpleName("SavedLayout")
                .should()
                .accessTargetWhere(member("dev.telltale.internal.protocol.Message", ".*"))
                .because("replies and state topics have types in the client's reply package")
                .check(FRONT_ENDS);
    }

    @Test
    void theFrontEndsSendOnlyTypedRequests() {
        noClasses()
                .should()
                .accessTargetWhere(member(CLIENT + "feed.Feed", "call")
                        .or(member(CLIENT + "feed.ProbeConnection", "call"))
                        .or(member(CLIENT + "request.ProgramRequest", "<init>"))
                        .or(member(CLIENT + "request.StateTopic", "<init>")))
                .because("requests and state topics are defined in the client's request package")
                .check(FRONT_ENDS);
    }

    private static DescribedPredicate<JavaAccess<?>> member(String owner, String nameRegex) {
        return DescribedPredicate.describe(
                "it is " + nameRegex + " of " + owner,
                access -> access.getTargetOwner().getName().equals(owner)
                        && access.getName().matches(nameRegex));
    }

    private static JavaClasses classesOf(String... modules) {
        return new ClassFileImporter()
                .importPaths(Stream.of(modules)
                        .map(module -> Checkout.ROOT.resolve(module).resolve("target/classes"))
                        .toList());
    }
}
