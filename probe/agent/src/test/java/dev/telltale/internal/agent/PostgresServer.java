package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A real PostgreSQL on loopback, in a directory of its own. The user {@code test} needs no password. */
record PostgresServer(Child child, int port) implements AutoCloseable {
    private static final Path DEBIAN_HOME = Path.of("/usr/lib/postgresql");

    static PostgresServer start(Path directory) throws Exception {
        Path programs = DebianPrograms.find("initdb", "postgresql", debianFolders())
                .toRealPath()
                .getParent();
        Path data = Files.createDirectory(directory.resolve("data"));
        List<String> asUser = List.of();
        if (System.getProperty("user.name").equals("root")) {
            // PostgreSQL refuses to run as root.
            Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-xr-x"));
            Files.setOwner(
                    data, data.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
            asUser = List.of(
                    DebianPrograms.find("setpriv", "util-linux", List.of()).toString(),
                    "--reuid=nobody",
                    "--regid=" + Files.getAttribute(data, "unix:uid"),
                    "--clear-groups");
        }
        try (Child init = run(asUser, programs.resolve("initdb"), data, "-U test -A trust --no-sync --locale=C")) {
            assertThat(init.awaitExit()).as(init::output).isZero();
        }
        int port = DebianPrograms.freePort();
        Child server = run(
                asUser,
                programs.resolve("postgres"),
                data,
                "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off");
        server.awaitLine("ready to accept connections");
        return new PostgresServer(server, port);
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=test";
    }

    /** An orderly end gives the server's shared memory back. */
    @Override
    public void close() throws InterruptedException {
        child.process().toHandle().destroy();
        child.process().waitFor(10, TimeUnit.SECONDS);
        child.close();
    }

    private static Child run(List<String> asUser, Path program, Path data, String options) throws IOException {
        List<String> command = new ArrayList<>(asUser);
        command.addAll(List.of(program.toString(), "-D", data.toString()));
        command.addAll(List.of(options.split(" ")));
        return Child.start(
                new ProcessBuilder(command).directory(data.getParent().toFile()), data);
    }

    private static List<Path> debianFolders() throws IOException {
        if (!Files.isDirectory(DEBIAN_HOME)) {
            return List.of();
        }
        try (Stream<Path> versions = Files.list(DEBIAN_HOME)) {
            return versions.map(version -> version.resolve("bin")).toList();
        }
    }
}
