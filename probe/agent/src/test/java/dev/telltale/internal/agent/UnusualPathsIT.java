package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.example.subject.Main;
import dev.telltale.internal.client.discovery.AgentJar;
import dev.telltale.internal.protocol.SocketDirectory;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Attaches to a program under {@code LC_ALL=C}, which can open only ASCII paths. */
@DisabledOnOs(OS.WINDOWS)
class UnusualPathsIT {
    private static final String JDKS = "dev.telltale.internal.testing.Jdk#all";

    @TempDir
    Path directory;

    @BeforeEach
    void keepCopiesAndLinksInTheTestsDirectory() {
        System.setProperty(SocketDirectory.PROPERTY, directory.resolve("own").toString());
    }

    @AfterEach
    void restoreProperties() {
        System.setProperty(AgentJar.PROPERTY, Subject.AGENT.toString());
        System.clearProperty(SocketDirectory.PROPERTY);
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void installationAndSocketDirectoryMayHaveNamesThatAreNotAscii(Jdk jdk) throws Exception {
        assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "The tests need a UTF-8 locale for this");
        assertTraces(jdk, "Büro 東京", "Sockets für 東京");
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void installationAndSocketDirectoryMayHaveSpacesAndEqualsSigns(Jdk jdk) throws Exception {
        assertTraces(jdk, "my tools=1", "a b=c,d%20+");
    }

    private void assertTraces(Jdk jdk, String installation, String socketDirectory) throws Exception {
        Path jar = Files.createDirectory(directory.resolve(installation)).resolve("telltale-agent.jar");
        System.setProperty(AgentJar.PROPERTY, Files.copy(Subject.AGENT, jar).toString());
        Path sockets = directory.resolve(socketDirectory);
        ProcessBuilder program = new ProcessBuilder(
                jdk.java().toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Subject.place(Main.class),
                Main.class.getName());
        program.environment().put("LC_ALL", "C");
        try (Subject subject = new Subject(Child.start(program, sockets), sockets)) {
            subject.child().awaitLine("ready");
            try (Console console = subject.console()) {
                console.trace("Cart#total");
                subject.run("Shop total");
                assertThat(console.outlines(1)).containsExactly("Cart.total");
            }
            assertThat(subject.socketFiles()).containsExactly(subject.child().pid() + ".sock");
        }
    }
}
