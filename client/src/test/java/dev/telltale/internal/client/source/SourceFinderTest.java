package dev.telltale.internal.client.source;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceFinderTest {
    private static final CodeLocation TOTAL = frame("com.acme.Cart", "Cart.java", 3);
    private static final long STARTED = System.currentTimeMillis() + 3_600_000;

    @TempDir
    Path home;

    @Test
    void theModuleThatHasTheClassDecidesBetweenFilesOfOneName() throws IOException {
        write("pom.xml", "");
        write("a/src/main/java/com/acme/Cart.java", cart("wrong"));
        write("b/src/test/java/com/acme/Cart.java", cart("test"));
        write("b/src/main/java/com/acme/Cart.java", cart("right"));
        write("b/target/classes/com/acme/Cart.class", "");

        assertThat(line(TOTAL, "a/target/classes", "b/target/classes")).isEqualTo("right");
        assertThat(line(TOTAL)).startsWith("missing: Cart.java could be");
    }

    @Test
    void aKotlinFileIsFoundOutsideItsPackageFolderInAGradleBuild() throws IOException {
        write("app/src/main/kotlin/other/Cart.kt", "package com.other\n\nwrong");
        write("app/src/main/kotlin/Cart.kt", "/*\npackage old\n*/\npackage com.acme\nright");
        write("app/build/classes/kotlin/main/com/acme/CartKt.class", "");

        assertThat(line(frame("com.acme.CartKt", "Cart.kt", 5), "app/build/classes/kotlin/main"))
                .isEqualTo("right");
    }

    @Test
    void aBootJarLeadsToItsModuleItsSiblingsAndTheSourcesOfItsLibraries() throws IOException {
        write("shop/pom.xml", "");
        write("shop/web/src/main/java/com/acme/Cart.java", cart("right"));
        write("shop/tax/src/main/java/com/acme/Tax.java", "package com.acme;\nclass Tax { total\nsibling");
        zip(
                "shop/web/target/web.jar",
                "BOOT-INF/classes/com/acme/Cart.class",
                "",
                "BOOT-INF/lib/money-core-1.2.jar",
                "");
        zip("m2/org/money/money-core/1.1/money-core-1.1-sources.jar", "org/money/Sum.java", "package org.money;\nold");
        zip(
                "m2/org/money/money-core/1.2/money-core-1.2-sources.jar",
                "org/money/Sum.java",
                "package org.money;\nlibrary");

        assertThat(line(TOTAL, "shop/web/target/web.jar")).isEqualTo("right");
        assertThat(line(frame("com.acme.Tax", "Tax.java", 3), "shop/web/target/web.jar"))
                .isEqualTo("sibling");
        assertThat(line(frame("org.money.Sum", "Sum.java", 2), "shop/web/target/web.jar"))
                .isEqualTo("library");
    }

    @Test
    void librariesAndTheJdkAreReadFromTheirArchives() throws IOException {
        zip("lib/cart-1.jar", "com/acme/Cart.class", "");
        zip("lib/cart-1-sources.jar", "com/acme/Cart.java", cart("right"));
        zip("jdk/lib/src.zip", "java.base/java/lang/Thread.java", "package java.lang;\nsleep");
        write("jdk/release", "JAVA_VERSION=\"17.0.9\"");
        CodeLocation sleep = frame("java.lang.Thread", "Thread.java", 2);

        assertThat(line(TOTAL, "lib/cart-1.jar")).isEqualTo("right");
        assertThat(line(sleep)).isEqualTo("sleep");
        write("jdk/release", "JAVA_VERSION=\"17.0.10\"");
        assertThat(line(sleep)).startsWith("missing");
    }

    @Test
    void aFileWithAnotherPackageOrWithoutTheMethodIsNotShown() throws IOException {
        write("Cart.java", "package org.other;\nclass Cart { total\nwrong");
        assertThat(line(TOTAL)).startsWith("missing");
        write("src/main/java/com/acme/Cart.java", "package com.acme;\nclass Cart {\nwrong");
        assertThat(line(TOTAL)).contains("has no method total");
    }

    @Test
    void aFileThatIsNewerThanTheProgramIsMarked() throws IOException {
        Path file = write("src/com/acme/Cart.java", cart("right"));
        SourceFinder finder = new SourceFinder(home);
        List<ProgramRun> program = program();

        assertThat(((SourceLookup.Found) finder.find(TOTAL, program, 1)).changed())
                .isFalse();
        Files.setLastModifiedTime(file, FileTime.fromMillis(STARTED + 5_000));
        assertThat(((SourceLookup.Found) finder.find(TOTAL, program, 1)).changed())
                .isTrue();
    }

    @Test
    void theFixedTimeOfAReproducibleBuildDoesNotMakeAFileLookChanged() throws IOException {
        write("src/main/java/com/acme/Cart.java", cart("right"));
        Path compiled = write("target/classes/com/acme/Cart.class", "");
        List<ProgramRun> program = program("target/classes");

        Files.setLastModifiedTime(compiled, FileTime.fromMillis(600_000));
        SourceLookup.Found fixed = (SourceLookup.Found) new SourceFinder(home).find(TOTAL, program, 1);
        Files.setLastModifiedTime(compiled, FileTime.fromMillis(601_000));
        SourceLookup.Found old = (SourceLookup.Found) new SourceFinder(home).find(TOTAL, program, 1);

        assertThat(fixed.changed()).isFalse();
        assertThat(old.changed()).isTrue();
    }

    @Test
    void aSourcePathServesARecordingFromElsewhereAndNoNameLeadsOutOfIt() throws IOException {
        write("project/web/src/main/java/com/acme/Cart.java", cart("right"));
        Path secret = write("Secret.java", "secret total");
        SourceFinder finder = new SourceFinder(home);
        assertThat(finder.find(TOTAL, List.of(), 0)).isInstanceOf(SourceLookup.Missing.class);

        finder.addToSourcePath(home.resolve("project"));

        assertThat(finder.find(TOTAL, List.of(), 0)).isInstanceOf(SourceLookup.Found.class);
        if (OperatingSystem.current() != OperatingSystem.WINDOWS) {
            Files.createSymbolicLink(home.resolve("project/Secret.java"), secret);
        }
        assertThat(List.of(
                        frame("Secret", "../Secret.java", 1),
                        frame("Secret", secret.toString(), 1),
                        frame("...Secret", "Secret.java", 1),
                        frame(home + ".Secret", "Secret.java", 1),
                        frame("Secret", "Secret.java", 1)))
                .allMatch(frame -> finder.find(frame, List.of(), 0) instanceof SourceLookup.Missing);
    }

    private String line(CodeLocation frame, String... classPath) {
        SourceLookup result = new SourceFinder(home.resolve("m2")).find(frame, program(classPath), 2);
        return result instanceof SourceLookup.Found found
                ? found.text()
                : "missing: " + ((SourceLookup.Missing) result).reason();
    }

    private List<ProgramRun> program(String... classPath) {
        return List.of(new ProgramRun(Message.of(Map.of(
                "directory",
                home.toString(),
                "classPath",
                List.of(classPath),
                "started",
                STARTED,
                "javaHome",
                home.resolve("jdk").toString(),
                "java",
                "17.0.9+9"))));
    }

    private static CodeLocation frame(String type, String file, int line) {
        return new CodeLocation(type, "total", file, line, CodeLocation.Origin.APPLICATION);
    }

    private static String cart(String thirdLine) {
        return "package com.acme;\nclass Cart { int total() {\n    " + thirdLine + "\n} }";
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(home.resolve(name).getParent());
        return Files.writeString(home.resolve(name), text);
    }

    private void zip(String name, String... entriesAndTexts) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(write(name, "")))) {
            for (int i = 0; i < entriesAndTexts.length; i += 2) {
                zip.putNextEntry(new ZipEntry(entriesAndTexts[i]));
                zip.write(entriesAndTexts[i + 1].getBytes(StandardCharsets.UTF_8));
            }
        }
    }
}
