package dev.telltale.internal.client.settings;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.findings.Finding;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The stored list of {@link Mute}s, which all consoles share. The file is text: a line {@code version 1}, then one mute a
 * line, and comments after {@code #}. Each call reads it again, so it sees what another console or an editor has changed.
 */
public final class MutedFindings {
    private static final int VERSION = 1;
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_WARNINGS = 3;
    private static final int MAX_QUOTED = 120;
    private static final Pattern VERSION_LINE = Pattern.compile("(?i)version\\h+(\\d{1,9})");
    private static final List<String> HEADER = List.of(
            "# Findings that Telltale does not show. One a line: RULE, RULE:FILE or RULE:FILE:LINE.",
            "version " + VERSION);

    private final Path file;

    /** @param warnings a sentence for each thing in the file that could not be used */
    public record Contents(List<Mute> mutes, List<String> warnings) {
        public boolean hides(Finding finding) {
            return mutes.stream().anyMatch(mute -> mute.hides(finding));
        }
    }

    public MutedFindings(Path file) {
        this.file = file;
    }

    /** The list in this user's settings folder. */
    public static MutedFindings ofUser() {
        return new MutedFindings(SettingsFolder.locate().resolve("muted.txt"));
    }

    public Path file() {
        return file;
    }

    /** Never fails: what cannot be read mutes nothing, and gives a warning. */
    public Contents read() {
        List<String> lines;
        try {
            lines = readLines();
        } catch (ClientException e) {
            return new Contents(List.of(), List.of(e.getMessage()));
        }
        List<Mute> mutes = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String entry = entryOf(lines.get(i));
            try {
                if (!entry.isEmpty() && !VERSION_LINE.matcher(entry).matches()) {
                    mutes.add(Mute.parse(entry.length() > MAX_QUOTED ? entry.substring(0, MAX_QUOTED) + "..." : entry));
                }
            } catch (IllegalArgumentException e) {
                warnings.add("Line " + (i + 1) + " of " + file + " is ignored. " + e.getMessage());
            }
        }
        return new Contents(
                mutes.stream().distinct().toList(),
                warnings.stream().limit(MAX_WARNINGS).toList());
    }

    /** Returns false if the list already has it. */
    public boolean add(Mute mute) throws ClientException {
        List<String> lines = readLines();
        if (lines.stream().anyMatch(line -> holds(line, mute))) {
            return false;
        }
        if (lines.stream().noneMatch(line -> VERSION_LINE.matcher(entryOf(line)).matches())) {
            lines.addAll(0, HEADER);
        }
        lines.add(mute.toString());
        write(lines);
        return true;
    }

    /** Returns false if the list does not have it. Comments and other lines stay as they are. */
    public boolean remove(Mute mute) throws ClientException {
        List<String> lines = readLines();
        boolean removed = lines.removeIf(line -> holds(line, mute));
        if (removed) {
            write(lines);
        }
        return removed;
    }

    private static boolean holds(String line, Mute mute) {
        try {
            return Mute.parse(entryOf(line)).equals(mute);
        } catch (IllegalArgumentException notAMute) {
            return false;
        }
    }

    private static String entryOf(String line) {
        int comment = line.indexOf('#');
        return (comment < 0 ? line : line.substring(0, comment))
                .replaceAll("[\\h\\uFEFF\\x1A]", " ")
                .strip();
    }

    private List<String> readLines() throws ClientException {
        if (!Files.exists(file)) {
            return new ArrayList<>();
        }
        byte[] bytes;
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
                throw new ClientException(file + " is not a text file of at most 1 MB, so it is not used. Remove it.");
            }
            bytes = Files.readAllBytes(file);
        } catch (IOException e) {
            throw failure("read", e);
        }
        List<String> lines = new ArrayList<>(new String(bytes, charsetOf(bytes))
                .replace("\uFEFF", "")
                .lines()
                .toList());
        for (String line : lines) {
            Matcher version = VERSION_LINE.matcher(entryOf(line));
            if (version.matches() && Integer.parseInt(version.group(1)) > VERSION) {
                throw new ClientException(file + " has format version " + version.group(1)
                        + ", so it is not used. Update Telltale, or remove the file.");
            }
        }
        return lines;
    }

    /** Windows tools may save UTF-16. It has a byte-order mark, or a zero byte in its first character. */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2) {
            return StandardCharsets.UTF_8;
        } else if (bytes[0] == (byte) 0xFF || bytes[1] == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return bytes[0] == (byte) 0xFE || bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    /** Replaces the file in one step, so that another console never reads half of it. A symbolic link stays a link. */
    private void write(List<String> lines) throws ClientException {
        try {
            Path real = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Path folder = Objects.requireNonNull(real.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Path part = Files.createTempFile(folder, "muted", ".part");
            try {
                Files.write(part, lines);
                Files.move(part, real, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(part);
            }
        } catch (IOException e) {
            throw failure("written", e);
        }
    }

    private ClientException failure(String verb, IOException e) {
        String cause = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
        if (cause == null) {
            cause = e instanceof AccessDeniedException ? "permission denied" : "its folder cannot be used";
        }
        return new ClientException(file + " cannot be " + verb + " (" + cause + "). Check it and its folder.", e);
    }
}
