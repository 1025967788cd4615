package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.protocol.filter.Filter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What was typed into a search box: a filter where it has an operator, else text to find in names and metadata. */
public final class FlameSearch {
    private static final Pattern OPERATOR = Pattern.compile("[=<>~]");

    private final @Nullable Filter filter;
    private final String wanted;

    private FlameSearch(@Nullable Filter filter, String wanted) {
        this.filter = filter;
        this.wanted = wanted;
    }

    /** @throws dev.telltale.internal.protocol.filter.FilterException if it has an operator and is no filter */
    public static FlameSearch parse(String typed) {
        String text = typed.strip();
        boolean quoted = text.length() > 2 && text.charAt(0) == '"' && text.indexOf('"', 1) == text.length() - 1;
        if (!quoted && OPERATOR.matcher(text).find()) {
            return new FlameSearch(Filter.parse(typed), "");
        }
        return new FlameSearch(null, (quoted ? text.substring(1, text.length() - 1) : text).toLowerCase(Locale.ROOT));
    }

    /** Empty if the search is for plain text. */
    public Optional<Filter> filter() {
        return Optional.ofNullable(filter);
    }

    public boolean test(FlameItem item) {
        return test(item.name(), item) || (filter == null && item.mentions(wanted));
    }

    public boolean test(String name, Filter.Subject fields) {
        return filter != null
                ? filter.test(fields)
                : name.toLowerCase(Locale.ROOT).contains(wanted);
    }

    /** It reads every item, so it is not for the UI thread. */
    public BoxSet in(FlameLayout flame) {
        return BoxSet.of(flame.size(), box -> flame.look(box) != BoxStyle.REPEAT && test(flame.item(box)));
    }
}
