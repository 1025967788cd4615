package dev.telltale.internal.protocol;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;

/** The owner-only directory that holds one socket for each listening program. */
public final class SocketDirectory {
    public static final String VARIABLE = "TELLTALE_DIR";
    /**
     * It takes priority over the environment variable. The agent sets it, because a console cannot change its target's
     * environment.
     */
    public static final String PROPERTY = "telltale.dir";

    public static final String SUFFIX = ".sock";

    /** The shortest limit among the systems that the JDK runs on: that of macOS. */
    private static final int MAX_SOCKET_PATH_BYTES = 102;

    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rwx------");

    private SocketDirectory() {}

    /** Where the directory should be. It may not exist. */
    public static Path locate() {
        String chosen = System.getProperty(PROPERTY, System.getenv(VARIABLE));
        if (chosen != null && !chosen.isBlank()) {
            return Path.of(chosen).toAbsolutePath();
        }
        // Not java.io.tmpdir: applications change it, and the console has to find the same place.
        String temporary = File.separatorChar == '/' ? "/tmp" : System.getenv().getOrDefault("TEMP", ".");
        String user = System.getProperty("user.name", "user").replaceAll("[^A-Za-z0-9._-]", "_");
        return Path.of(temporary, "telltale-" + user).toAbsolutePath();
    }

    public static Path socket(Path directory, long pid) throws IOException {
        Path socket = directory.resolve(pid + SUFFIX);
        int length = socket.toString().getBytes(StandardCharsets.UTF_8).length;
        if (length > MAX_SOCKET_PATH_BYTES) {
            throw new IOException("The socket path " + socket + " has " + length + " bytes, and the limit is "
                    + MAX_SOCKET_PATH_BYTES + ". Set " + VARIABLE + " to a shorter directory.");
        }
        return socket;
    }

    /** Creates the directory if it is missing, then checks it. */
    public static void prepare(Path directory) throws IOException {
        try {
            if (!Files.exists(directory, LinkOption.NOFOLLOW_LINKS)) {
                if (isPosix()) {
                    Files.createDirectories(directory, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
                } else {
                    Files.createDirectories(directory);
                }
            }
        } catch (FileAlreadyExistsException alreadyExists) {
            // The check below reports what kind of file it is.
        } catch (FileSystemException e) {
            String reason = e.getReason() == null ? "no permission" : e.getReason();
            throw refuse(directory, "cannot be created (" + reason + ")", "Create it");
        }
        check(directory);
    }

    /** Throws, with the cause and the remedy, unless this is a real directory that only this user can write to or enter. */
    public static void check(Path directory) throws IOException {
        if (Files.isSymbolicLink(directory)) {
            throw refuse(directory, "is a symbolic link", "Remove the link");
        }
        if (!Files.isDirectory(directory, LinkOption.NOFOLLOW_LINKS)) {
            throw refuse(directory, "is not a directory", "Move it away");
        }
        if (!isPosix()) {
            return;
        }
        PosixFileAttributes found =
                Files.readAttributes(directory, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        if (!found.owner().equals(currentUser())) {
            throw refuse(directory, "belongs to another user, " + found.owner().getName(), "Have it removed");
        }
        if (!OWNER_ONLY.containsAll(found.permissions())) {
            String mode = PosixFilePermissions.toString(found.permissions());
            throw refuse(directory, "is open to other users (" + mode + ")", "Run chmod 700 on it");
        }
    }

    /** Containers often run under a user id that has no name. The user can then be found only through /proc. */
    private static UserPrincipal currentUser() throws IOException {
        Path self = Path.of("/proc/self");
        if (Files.exists(self)) {
            return Files.getOwner(self);
        }
        String name = ProcessHandle.current().info().user().orElseGet(() -> System.getProperty("user.name"));
        return FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByName(name);
    }

    private static boolean isPosix() {
        return FileSystems.getDefault().supportedFileAttributeViews().contains("posix");
    }

    private static IOException refuse(Path directory, String cause, String fix) {
        return new IOException("The socket directory " + directory + " " + cause + ". " + fix + ", or set " + VARIABLE
                + " to a private directory.");
    }
}
