package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.RecordingHeader;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/**
 * A file being written. One that exists is replaced only when that was asked for, and only once the new one is whole.
 * Closing it without {@link #keep} removes what was written.
 */
public final class NewFile implements AutoCloseable {
    private final Path named;
    private final Path destination;
    private final Path written;
    private final boolean removable;
    private final OutputStream stream;
    private boolean kept;

    private NewFile(Path named, Path destination, Path written, boolean removable) throws IOException {
        this.named = named;
        this.destination = destination;
        this.written = written;
        this.removable = removable;
        this.stream = new BufferedOutputStream(
                Files.newOutputStream(written, removable ? StandardOpenOption.CREATE_NEW : StandardOpenOption.WRITE),
                1 << 16);
    }

    public static NewFile create(Path file, boolean overwrite) throws ClientException {
        try {
            if (Files.isDirectory(file)) {
                throw new ClientException(file + " is a directory. Give the name of a file.");
            } else if (!Files.exists(file)) {
                return new NewFile(file, file, file, true);
            } else if (!Files.isRegularFile(file)) {
                // A pipe or a device has no content to protect, and must not be replaced by a file.
                return new NewFile(file, file, file, false);
            } else if (!overwrite) {
                throw new FileAlreadyExistsException(file.toString());
            }
            Path real = file.toRealPath();
            return new NewFile(
                    file, real, real.resolveSibling("telltale-" + Long.toHexString(System.nanoTime()) + ".part"), true);
        } catch (IOException e) {
            throw explain(file, e);
        }
    }

    public OutputStream stream() {
        return stream;
    }

    /** Completes the file. */
    public void keep() throws IOException {
        stream.close();
        if (!written.equals(destination)) {
            Files.move(written, destination, StandardCopyOption.ATOMIC_MOVE);
        }
        kept = true;
    }

    /** Leaves a part-written file in place, and returns where it is, unless it is too short to open. */
    Optional<Path> keepPart() {
        kept = removable && written.toFile().length() > RecordingHeader.BYTES;
        return kept ? Optional.of(written) : Optional.empty();
    }

    /** A failure to write this, in words for the user. */
    public ClientException explain(IOException failure) {
        return explain(named, failure);
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException alreadyReported) {
            // The first failed write has already reported the cause.
        }
        if (!kept && removable) {
            written.toFile().delete();
        }
    }

    private static ClientException explain(Path file, IOException e) {
        if (e instanceof FileAlreadyExistsException) {
            return new ClientException(file + " exists, and is left as it is. Choose another name, or add --force.", e);
        } else if (e instanceof NoSuchFileException) {
            return new ClientException("The directory of " + file + " does not exist. Create it first.", e);
        } else if (e instanceof AccessDeniedException) {
            return new ClientException("This user may not write " + file + ". Choose another place.", e);
        }
        String cause = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
        return new ClientException(file + " cannot be written (" + cause + "). Choose another place.", e);
    }
}
