package dev.telltale.internal.client.settings;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Hides the findings of one rule: everywhere, in one source file, or at one line. Its text is {@code RULE[:FILE[:LINE]]}.
 *
 * @param file a source file's name without its folder, or empty for any
 * @param line 0 for any
 */
public record Mute(FindingRule rule, String file, int line) {
    private static final String FILE = "[^:/\\\\#\\p{Cntrl}\\uFFFD]+?\\.\\p{Alnum}+";
    private static final Pattern TEXT =
            Pattern.compile("([\\w-]+)(?:\\h*:\\h*(" + FILE + ")(?:\\h*:\\h*([1-9]\\d{0,8}))?)?");

    /** The narrowest mute that hides a finding. For a finding without a source file, that is its whole rule. */
    public static Mute of(Finding finding) {
        CodeLocation at = finding.at();
        return at == null || !at.file().matches(FILE)
                ? new Mute(finding.rule(), "", 0)
                : new Mute(finding.rule(), at.file(), Math.max(0, at.line()));
    }

    /** @throws IllegalArgumentException with a sentence for the user */
    public static Mute parse(String text) {
        Matcher parts = TEXT.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "\"" + text + "\" is not RULE, RULE:FILE or RULE:FILE:LINE, such as sleep:Poller.java:31.");
        }
        String id = parts.group(1).toLowerCase(Locale.ROOT);
        FindingRule rule = Arrays.stream(FindingRule.values())
                .filter(each -> each.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no rule \"" + parts.group(1) + "\"."));
        return new Mute(
                rule,
                parts.group(2) == null ? "" : parts.group(2),
                parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3)));
    }

    public boolean hides(Finding finding) {
        CodeLocation at = finding.at();
        return finding.rule() == rule
                && (file.isEmpty() || (at != null && at.file().equals(file) && (line == 0 || at.line() == line)));
    }

    @Override
    public String toString() {
        return rule.id() + (file.isEmpty() ? "" : ":" + file) + (line == 0 ? "" : ":" + line);
    }
}
