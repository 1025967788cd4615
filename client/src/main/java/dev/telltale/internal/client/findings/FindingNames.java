package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The texts of findings that are shown together, with short names. JSON has the full ones. */
public final class FindingNames {
    /** Quoted text is the program's own, such as a statement, and stays as it is. */
    private static final Pattern QUOTE_OR_NAME =
            Pattern.compile("\"[^\"]*\"|[\\p{L}\\p{N}_$<>]++(?:\\.[\\p{L}\\p{N}_$<>]++)*+");

    private final ShortNames names;

    public FindingNames(List<Finding> findings) {
        List<String> all = new ArrayList<>();
        for (Finding finding : findings) {
            all.add(finding.subject());
            all.add(finding.route());
            CodeLocation at = finding.at();
            if (at != null) {
                all.add(at.qualifiedMethod());
            }
            QUOTE_OR_NAME
                    .matcher(finding.message())
                    .results()
                    .map(MatchResult::group)
                    .filter(name -> !name.equals(ShortNames.alone(name)))
                    .forEach(all::add);
        }
        names = ShortNames.among(all);
    }

    /** A subject, or the name of a route or a root span. */
    public String name(String fullName) {
        return names.of(fullName);
    }

    public String frame(CodeLocation at) {
        return names.frame(at);
    }

    public String message(Finding finding) {
        return QUOTE_OR_NAME
                .matcher(finding.message())
                .replaceAll(name -> Matcher.quoteReplacement(names.of(name.group())));
    }
}
