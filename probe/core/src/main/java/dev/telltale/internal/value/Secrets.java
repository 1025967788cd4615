package dev.telltale.internal.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Recognises keys that look secret. {@code -Dtelltale.mask=iban,-token} adds "iban" and removes "token". */
public final class Secrets {
    public static final String MASK = "<masked>";

    private static final List<String> WORDS =
            words(System.getProperty("telltale.mask", System.getenv("TELLTALE_MASK")));

    /** A cache of keys that are not secret, since most keys repeat. A race only causes a cache miss. */
    private static final @Nullable String[] NOT_SECRET = new String[512];

    private static final int MAX_CACHED_LENGTH = 64;

    private Secrets() {}

    /** Whether the key contains one of the words, whatever its case, hyphens and underscores. */
    public static boolean isSecret(String key) {
        int slot = key.length() > MAX_CACHED_LENGTH ? -1 : key.hashCode() & (NOT_SECRET.length - 1);
        if (slot >= 0 && key.equals(NOT_SECRET[slot])) {
            return false;
        }
        String plain = plain(key);
        for (String word : WORDS) {
            if (plain.contains(word)) {
                return true;
            }
        }
        if (slot >= 0) {
            NOT_SECRET[slot] = key;
        }
        return false;
    }

    static List<String> words(@Nullable String setting) {
        List<String> words = new ArrayList<>(
                List.of("password", "passwd", "token", "authorization", "cookie", "secret", "apikey", "credential"));
        for (String entry : (setting == null ? "" : setting).split(",")) {
            String word = plain(entry.strip());
            if (entry.strip().startsWith("-")) {
                words.remove(word);
            } else if (!word.isEmpty()) {
                words.add(word);
            }
        }
        return List.copyOf(words);
    }

    private static String plain(String key) {
        return key.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
    }
}
