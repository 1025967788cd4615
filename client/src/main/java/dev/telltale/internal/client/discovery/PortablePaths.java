package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.SocketDirectory;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/**
 * Gives another JVM paths that it can use. Under {@code LC_ALL=C} a JVM cannot open a file whose path is not ASCII, and
 * every JVM takes the first {@code =} in an agent's path as the start of the options.
 */
final class PortablePaths {
    /** The system property with the encoding that a JVM uses for file names. */
    static final String FILE_NAME_ENCODING = "sun.jnu.encoding";

    private PortablePaths() {}

    /** The jar itself if its path is portable, or else a copy. Copies stay, because the program goes on reading them. */
    static Path ofJar(Path jar) throws ClientException {
        if (isPortable(jar)) {
            return jar;
        }
        try {
            Path directory = privateDirectory();
            if (!isPortable(directory) && !jar.toString().contains("=")) {
                // As on Windows with a user's name that is not ASCII. The original is then as good as a copy.
                return jar;
            }
            byte[] bytes = Files.readAllBytes(jar);
            Path copy = directory.resolve("telltale-agent-" + digest(bytes) + ".jar");
            if (!Files.isRegularFile(copy) || Files.mismatch(jar, copy) >= 0) {
                Path partial = Files.write(Files.createTempFile(directory, "agent", ".tmp"), bytes);
                Files.move(partial, copy, StandardCopyOption.ATOMIC_MOVE);
            }
            return copy;
        } catch (IOException e) {
            throw new ClientException("Not every JVM can load the agent from " + jar + ", and it could not be copied ("
                    + e.getMessage() + "). Install Telltale under a path that is ASCII and has no \"=\".");
        }
    }

    /** The directory itself if a JVM with this encoding for file names can open it, or else a way to it by a link. */
    static Path ofSocketDirectory(Path directory, String encoding) throws ClientException {
        if (isAscii(directory) || encoding.equals(System.getProperty(FILE_NAME_ENCODING)) || isWindows()) {
            return directory;
        }
        try {
            SocketDirectory.prepare(directory);
            Path target = directory.toAbsolutePath();
            Path link = privateDirectory().resolve(digest(target.toString().getBytes(StandardCharsets.UTF_8)));
            try {
                Files.createSymbolicLink(link, target);
            } catch (FileAlreadyExistsException madeEarlier) {
                // Only this user can write there, and the name stands for the target.
            }
            // The probe refuses a link. With the dot, it checks the owner and mode of the directory behind it.
            return link.resolve(".");
        } catch (IOException e) {
            throw new ClientException("The program's locale cannot write the name of the socket directory " + directory
                    + ", and no link to it could be made (" + e.getMessage() + "). Set " + SocketDirectory.VARIABLE
                    + " to a directory with an ASCII name.");
        }
    }

    /** The socket directory if its path is portable, or else one in the temporary directory. */
    private static Path privateDirectory() throws IOException {
        Path directory = SocketDirectory.locate();
        if (!isPortable(directory)) {
            String user = System.getProperty("user.name", "user").replaceAll("[^A-Za-z0-9._-]", "_");
            directory = Path.of(isWindows() ? System.getProperty("java.io.tmpdir") : "/tmp", "telltale-" + user);
        }
        SocketDirectory.prepare(directory);
        return directory;
    }

    private static boolean isPortable(Path path) {
        return isAscii(path) && !path.toString().contains("=");
    }

    private static boolean isAscii(Path path) {
        return StandardCharsets.US_ASCII.newEncoder().canEncode(path.toString());
    }

    private static boolean isWindows() {
        return OperatingSystem.current() == OperatingSystem.WINDOWS;
    }

    private static String digest(byte[] bytes) {
        return Long.toHexString(UUID.nameUUIDFromBytes(bytes).getLeastSignificantBits());
    }
}
