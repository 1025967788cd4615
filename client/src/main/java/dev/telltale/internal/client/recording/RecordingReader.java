package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.encoding.FrameOutput;
import dev.telltale.internal.client.encoding.FrameSource;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.Bytes;
import dev.telltale.internal.protocol.Checksum;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.FrameDecoder;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.RecordingHeader;
import dev.telltale.internal.protocol.Tick;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;

/** Reads the frames of a recording, and says what is wrong with a file that is not a valid one. */
final class RecordingReader implements FrameSource {
    private final Path file;
    private final BitSet begun = new BitSet();
    private final BitSet unfinished = new BitSet();
    private final Checksum checksum = new Checksum();
    private int program;
    private long wholeBytes = RecordingHeader.BYTES;
    private long firstTickNanos;
    private long lastTickNanos;
    /** The end of the last checksum that matched, or 0, and the last tick that it covered. */
    private long checkedBytes;

    private long checkedTickNanos;
    private volatile double progress;

    /** Refuses a file that does not begin as a recording that this version reads. */
    RecordingReader(Path file) throws ClientException {
        this.file = file;
        if (Files.isDirectory(file)) {
            throw new ClientException(
                    file + " is a directory. Give a recording, whose name ends in " + RecordingTarget.EXTENSION + ".");
        }
        try (InputStream in = Files.newInputStream(file)) {
            checkHeader(in.readNBytes(64));
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    @Override
    public double progress() {
        return progress;
    }

    @Override
    public String read(FrameOutput sink) throws ClientException {
        try (FileChannel channel = FileChannel.open(file).position(RecordingHeader.BYTES)) {
            long size = channel.size();
            FrameDecoder decoder = FrameDecoder.forStream();
            try {
                for (Frame frame = decoder.take(channel); frame != null; frame = decoder.take(channel)) {
                    route(frame, sink);
                    wholeBytes += frame.length()
                            + (long) Frame.HEADER_BYTES
                                    * Math.max(1, (frame.length() - 1) / Frame.MAX_PAYLOAD_BYTES + 1);
                    progress = Math.min(1, (double) wholeBytes / size);
                    if (sink.isFull()) {
                        return "";
                    }
                }
            } catch (ProtocolException e) {
                if (!isBlankFrom(channel, wholeBytes)) {
                    throw new ClientException(
                            file + " is damaged at byte " + wholeBytes + " of " + size + ": " + e.getMessage() + ". "
                                    + afterDamage(),
                            e);
                }
            }
            if (begun.isEmpty()) {
                throw new ClientException(file + " is cut off before its first event. Record it again.");
            }
            return unfinished.isEmpty() && !decoder.midFrame()
                    ? ""
                    : file
                            + " is cut off: its writer was killed, ran out of disk or is still running. It was read up to its last whole batch.";
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private void route(Frame frame, FrameOutput sink) throws IOException {
        if (frame.kind() == Checksum.KIND) {
            check(frame);
            return;
        }
        checksum.add(frame);
        if (frame.kind() == FrameSink.PROGRAM) {
            program = frame.length() < Integer.BYTES ? -1 : Bytes.getInt(frame.bytes(), frame.offset());
            if (program < 0 || program >= FrameSink.MAX_PROGRAMS) {
                throw new ProtocolException("a program's number is out of range");
            }
            return;
        } else if (begun.get(program) == (frame.kind() == Frame.HELLO)) {
            throw new ProtocolException("a program's stream needs one hello, at its start");
        }
        begun.set(program);
        unfinished.set(program, frame.kind() != Frame.BYE);
        sink.accept(program, frame);
        if (frame.kind() == Frame.TICK) {
            lastTickNanos = Tick.read(frame).epochNanos();
            firstTickNanos = firstTickNanos == 0 ? lastTickNanos : firstTickNanos;
        }
    }

    private void check(Frame frame) throws ProtocolException {
        if (!checksum.matches(frame)) {
            throw new ProtocolException("the " + (wholeBytes - Math.max(checkedBytes, RecordingHeader.BYTES))
                    + " bytes before it do not match their checksum");
        }
        checkedBytes = wholeBytes + Frame.HEADER_BYTES + frame.length();
        checkedTickNanos = lastTickNanos;
    }

    private String afterDamage() {
        long validMillis =
                TimeUnit.NANOSECONDS.toMillis((checkedBytes > 0 ? checkedTickNanos : lastTickNanos) - firstTickNanos)
                        - 1;
        return validMillis <= 0
                ? "Copy it again."
                : "Copy it again, or open the part before that as " + file + "@.." + validMillis + "ms.";
    }

    /** After a power cut, a file system may fill the end of a file with zeros. */
    private static boolean isBlankFrom(FileChannel channel, long position) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
        for (channel.position(position); channel.read(bytes.clear()) > 0; ) {
            for (bytes.flip(); bytes.hasRemaining(); ) {
                if (bytes.get() != 0) {
                    return false;
                }
            }
        }
        return true;
    }

    private void checkHeader(byte[] start) throws ClientException {
        long version = RecordingHeader.version(start);
        if (version > RecordingHeader.FORMAT_VERSION) {
            throw new ClientException(
                    file + " is a recording of format " + version + ", from a newer Telltale. This one reads format "
                            + RecordingHeader.FORMAT_VERSION + ". Update Telltale.");
        } else if (version == 0) {
            throw new ClientException(file + " is damaged: its header names no format. Copy it again.");
        } else if (version < 0) {
            throw new ClientException(file + whatItIs(new String(start, StandardCharsets.ISO_8859_1)));
        }
    }

    private static String whatItIs(String start) {
        if (start.isEmpty()) {
            return " is empty, so it is not a Telltale recording. Record it again.";
        } else if (new String(RecordingHeader.bytes(), StandardCharsets.ISO_8859_1).startsWith(start)) {
            return " is cut off before its first event. Record it again.";
        } else if (start.startsWith("\u001f\u008b") || start.startsWith("PK\u0003\u0004")) {
            return " is a compressed archive, not a Telltale recording. Unpack it first.";
        } else if (start.startsWith("JAVA PROFILE")) {
            return " is a heap dump, not a Telltale recording. Open it with a heap analyser.";
        } else if (start.replace("\0", "").matches("(?s).{1,8}TELLTALE[\r\n]+\u001a.*")) {
            return " is a recording that was damaged by a conversion to text. Copy it again as a binary file.";
        }
        return " is not a Telltale recording, a Flight Recorder file or OTLP in JSON. \"record FILE\" makes a recording.";
    }

    private ClientException unreadable(IOException e) {
        if (e instanceof NoSuchFileException) {
            return new ClientException(file + " does not exist. Check its name.", e);
        }
        String cause = e instanceof AccessDeniedException ? "this user may not" : e.getMessage();
        return new ClientException(file + " cannot be read (" + cause + "). Check its name and permissions.", e);
    }
}
