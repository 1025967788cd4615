package dev.telltale.internal.maven;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.IndexReader;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One project goes through a first build and then incremental ones, so the tests that change it come last. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It makes symbolic links and runs the shell script mvn")
class SampleBuildIT {
    private static final int CHANGES_THE_PROJECT = Order.DEFAULT + 1;

    private static SampleBuild shop;
    private static SampleBuild.Result firstBuild;

    @BeforeAll
    static void build(@TempDir Path directory) throws Exception {
        shop = new SampleBuild("shop", directory);
        firstBuild = shop.maven("package");
        assertThat(firstBuild.status()).as(firstBuild.output()).isZero();
    }

    @AfterAll
    static void unlink() throws Exception {
        shop.unlink();
    }

    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void bootJarListsEveryJarsEventsAndRunsWovenWithNoAgent(Jdk jdk) throws Exception {
        assertThat(shop.runJar(jdk, "boot"))
                .containsExactly(
                        "listed shop.never com.acme.library.NeverLoaded",
                        "listed shop.price.hit com.acme.library.Prices",
                        "listed shop.price.miss com.acme.library.Prices",
                        "listed shop.prices.cents com.acme.library.Prices",
                        "listed shop.till.refund.exception com.acme.boot.Main",
                        "listed shop.till.refund.start com.acme.boot.Main",
                        "listed shop.till.refund.stop com.acme.boot.Main",
                        "shop.till.refund.start {role=admin}",
                        "shop.price.miss {method=com.acme.library.Prices.cents, arguments={product=tea}}",
                        "shop.prices.cents {product=tea, result=3}",
                        "refunded 300",
                        "shop.till.refund.stop {role=admin, cents=300}",
                        "refund needs admin");
    }

    @Test
    void shadedJarSurvivesRelocationWithNoTransformer() throws Exception {
        assertThat(shop.runJar(Jdk.current(), "shaded"))
                .contains(
                        "listed shop.never com.acme.hidden.NeverLoaded",
                        "listed shop.opened com.acme.shaded.Main",
                        "shop.prices.cents {product=tea, result=3}");
    }

    @Test
    void discoveryCanBeKeptToOnePackage() throws Exception {
        assertThat(shop.runJar(Jdk.current(), "shaded", "-Dtelltale.discover=com.acme.shaded"))
                .filteredOn(line -> line.startsWith("listed"))
                .containsExactly("listed shop.opened com.acme.shaded.Main");
    }

    @Test
    void bootJarCanBeReadWithoutRunningIt() throws Exception {
        IndexReader reader = new IndexReader("", Assertions::fail);
        try (ZipFile jar = new ZipFile(shop.jar("boot").toFile())) {
            reader.readJar(jar);
            reader.readNestedJars(jar);
        }

        assertThat(reader.classes())
                .extracting(ClassIndex::source)
                .containsExactly("com.acme.boot.Main", "com.acme.library.NeverLoaded", "com.acme.library.Prices");
    }

    @Test
    void testClassesAreWovenToo() {
        assertThat(firstBuild.output()).containsPattern("weave-tests .* library ---\\s+\\[INFO] Wove 1 class\\.");
    }

    @Test
    @Order(CHANGES_THE_PROJECT)
    void buildWithoutCleanFollowsANewLevelAndADeletedClass() throws Exception {
        Files.delete(shop.project.resolve("library/src/main/java/com/acme/library/NeverLoaded.java"));

        SampleBuild.Result build = shop.maven("package", "-pl", "boot", "-am", "-Dtelltale.weave.level=info");

        assertThat(build.status()).as(build.output()).isZero();
        assertThat(shop.runJar(Jdk.current(), "boot"))
                .contains("shop.prices.cents {product=tea, result=3}", "refund needs admin")
                .noneMatch(line -> line.contains("shop.till") || line.contains("shop.never"));
    }

    @Test
    @Order(CHANGES_THE_PROJECT + 1)
    void unknownLocalFailsTheBuildWithFileAndLine() throws Exception {
        Files.writeString(shop.project.resolve("library/src/main/java/com/acme/library/Typo.java"), """
                package com.acme.library;

                class Typo {
                    @dev.telltale.Traced(locals = "totl")
                    int sum(int a) {
                        int total = a + a;
                        return total;
                    }
                }
                """);

        SampleBuild.Result build = shop.maven("compile", "-pl", "library");

        assertThat(build.status()).isEqualTo(1);
        assertThat(build.output())
                .contains("com/acme/library/Typo.java:5: sum has no local variable \"totl\". Choose from: a, total.")
                .doesNotContain("\tat ");
    }
}
