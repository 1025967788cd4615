package dev.telltale.internal.server;

import dev.telltale.internal.protocol.RecordingHeader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The file that {@code telltale.record} names, with its header written. */
record RecordingFile(Path path, WritableByteChannel channel) {
    /** {@code %p} in the name stands for the pid, so that several JVMs can share one setting. */
    static RecordingFile create(String name) throws IOException {
        Path path = Path.of(
                        name.replace("%p", Long.toString(ProcessHandle.current().pid())))
                .toAbsolutePath();
        try {
            WritableByteChannel channel = new UninterruptibleChannel(
                    new FileOutputStream(Files.createFile(path).toFile(), true));
            try {
                channel.write(ByteBuffer.wrap(RecordingHeader.bytes()));
            } catch (IOException e) {
                channel.close();
                throw e;
            }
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

    /**
     * The JDK's file channels close permanently when the writing thread is interrupted, and a program may interrupt any
     * thread. A {@link FileOutputStream} ignores interrupts.
     */
    private static final class UninterruptibleChannel implements WritableByteChannel {
        private final FileOutputStream out;
        private boolean open = true;

        UninterruptibleChannel(FileOutputStream out) {
            this.out = out;
        }

        /** @param bytes a buffer on the heap */
        @Override
        @SuppressWarnings("ByteBufferBackingArray")
        public int write(ByteBuffer bytes) throws IOException {
            int length = bytes.remaining();
            out.write(bytes.array(), bytes.arrayOffset() + bytes.position(), length);
            bytes.position(bytes.limit());
            return length;
        }

        @Override
        public boolean isOpen() {
            return open;
        }

        @Override
        public void close() throws IOException {
            open = false;
            out.close();
        }
    }
}
