package dev.telltale.internal.client.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class DirectoryFaultsTest extends Stage {
    @Test
    void aDeletedSocketComesBackWhileItsConsoleStaysConnected() throws Exception {
        Child puppet = puppet();
        watch(puppet, model);

        Files.delete(socket(puppet));

        patiently().until(() -> new ProgramDiscovery(directory).only().isPresent());
        perform(puppet, "ticks", 5);
        awaitCount(model, "puppet.tick", 5);
    }

    @Test
    void aPathTooLongForASocketIsReportedAndTheProgramRuns() throws Exception {
        assertRunsWithoutListening(directory.resolve("d".repeat(120)), "Set TELLTALE_DIR to a shorter directory");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It has no POSIX permissions")
    void aDirectoryOpenToOthersIsRefusedByBothSides() throws Exception {
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxrwxrwx"));
        assertBothRefuse(directory, "chmod 700");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Making a link needs a privilege there")
    void aLinkInTheDirectorysPlaceIsRefusedByBothSides() throws Exception {
        assertBothRefuse(Files.createSymbolicLink(directory.resolve("link"), directory), "is a symbolic link");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It has no POSIX owners")
    void anotherUsersDirectoryIsRefusedByBothSides() throws Exception {
        Assumptions.assumeTrue(System.getProperty("user.name").equals("root"), "Only root can give a directory away");
        Files.setAttribute(directory, "unix:uid", 54_321);
        assertBothRefuse(directory, "belongs to another user");
    }

    private void assertBothRefuse(Path sockets, String cause) throws Exception {
        assertRunsWithoutListening(sockets, cause);
        assertThatThrownBy(() -> new ProgramDiscovery(sockets).only()).hasMessageContaining(cause);
        assertThat(directory).isDirectoryNotContaining("glob:**.sock");
    }

    private void assertRunsWithoutListening(Path sockets, String cause) throws Exception {
        Child puppet = start(Jdk.current(), sockets, List.of());
        perform(puppet, "spans", 10);
        assertThat(puppet.output()).contains(cause, "ready, threads: 0").doesNotContain("\tat ");
    }
}
