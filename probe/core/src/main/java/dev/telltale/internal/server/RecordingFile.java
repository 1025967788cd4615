package dev.telltale.internal.server;

import dev.telltale.internal.protocol.RecordingHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The file that {@code telltale.record} names, with its header written. */
record RecordingFile(Path path, FileChannel channel) {
    /** {@code %p} in the name stands for the pid, so that several JVMs can share one setting. */
    static RecordingFile create(String name) throws IOException {
        Path path = Path.of(
                        name.replace("%p", Long.toString(ProcessHandle.current().pid())))
                .toAbsolutePath();
        try {
            FileChannel channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            channel.write(ByteBuffer.wrap(RecordingHeader.bytes()));
            return new RecordingFile(path, channel);
        } catch (FileAlreadyExistsException e) {
            throw new IOException(
                    path + " exists, and is left as it is. Remove it, or put %p (the pid) in the name.", e);
        } catch (NoSuchFileException e) {
            throw new IOException("The directory of " + path + " does not exist. Create it.", e);
        } catch (AccessDeniedException e) {
            throw new IOException("This user may not write " + path + ". Choose another place.", e);
        }
    }
}
