package dev.telltale.internal.repl.console;

import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.jar.JarTarget;
import dev.telltale.internal.client.recording.CollectorTarget;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The help that belongs to no one command. Entries are written as examples are: "what to type # what it does". */
public final class HelpTopics {
    private static final List<String> FIRST_STEPS = List.of(
            "doctor # Why is it slow, and at which line?",
            "top # What is busy, and what is slow?",
            "tree --slowest # Where did the slowest request spend its time?",
            "flame # Where does the time go, over all requests?",
            "profile # Which methods and lines take the time?",
            "threads # What is each thread doing, and who holds it up?",
            "handlers # What is attached, and has any of it failed?");

    private static final List<String> SILENT = List.of(
            "doctor # Why is it slow, and at which line?",
            "instrument # It has no events yet: get spans for HTTP, SQL and Spring",
            "classes # List its own classes",
            "trace CLASS#METHOD # Turn any method into a span",
            "top, tree # Then: what is busy, and each request");
    private static final List<String> COLLECTED = List.of(
            "tree # Show each trace as it arrives",
            "top --by route # What is busy, and what is slow?",
            "doctor # Why is it slow?",
            "logs # Follow the log records");
    private static final List<String> REGISTRY_ONLY = List.of(
            "events # List the events that it declares",
            "prefixes # List its spans",
            "describe NAME # Show the fields of either");
    private static final List<String> UNCONNECTED = List.of(
            "ps # List the running Java programs",
            "connect TARGET # Watch one, by pid or name, or open a recording",
            "telltale demo # In another terminal: start a sample shop to explore");

    static final Map<String, Topic> TOPICS = Map.of(
            "filters",
            new Topic(
                    "A filter compares fields with values: measurements, metadata, and name, thread and program. Join"
                            + " comparisons with `and`, `or`, `not` and brackets. In a shell, put quotes round it all.",
                    List.of(
                            "duration > 10ms # Also < <= >=, with ns, us, ms, s, m or h",
                            "table = orders # Equal; != is the opposite",
                            "sql ~ \"left join\" # Contains, in any case; !~ is the opposite",
                            "coupon = null # The field is missing",
                            "args.cart.size > 3 # Dots reach into maps and lists",
                            "not (a = 1 or b = 2) # `not` binds tightest, and `or` loosest")),
            "patterns",
            new Topic(
                    "Names are segments joined by dots. In a shell, put quotes round a pattern with stars.",
                    List.of(
                            "shop.cache.hit # That name alone",
                            "shop.db.query # A span's prefix: its start, stop and exception",
                            "shop.*.hit # * is one segment",
                            "shop.** # ** is any number of segments",
                            "**.exception # Every span that fails")),
            "targets",
            new Topic(
                    "Give a target to `-t` or `connect`. With none, the only listening program is taken.",
                    List.of(
                            "-t 4242 # A pid, as `ps` lists it",
                            "-t shop # Part of a program's name",
                            "-t ./app.sock # A socket, forwarded or mounted",
                            "-t FILE # A recording, or a jar for its registry",
                            "-t web -t billing # Several: a request that crosses them is one tree")));

    record Topic(String text, List<String> entries) {}

    private HelpTopics() {}

    static List<Line> firstSteps(TextLayout layout) {
        return entries(FIRST_STEPS, layout);
    }

    /** Suggested commands that will show something for the target that was just opened. */
    public static List<Line> firstSteps(Workspace open, TextLayout layout) {
        List<Target> targets = open.feeds().stream().map(Feed::target).toList();
        if (targets.stream().allMatch(JarTarget.class::isInstance)) {
            return entries(REGISTRY_ONLY, layout);
        } else if (targets.stream().allMatch(CollectorTarget.class::isInstance)) {
            return entries(COLLECTED, layout);
        }
        boolean silent = targets.stream().allMatch(Target::isLive)
                && open.model().names().isEmpty();
        return entries(silent ? SILENT : FIRST_STEPS, layout);
    }

    public static List<Line> unconnected(TextLayout layout) {
        return entries(UNCONNECTED, layout);
    }

    /** In two columns. An entry that is too long for that has its meaning on the next line. */
    static List<Line> entries(List<String> entries, TextLayout layout) {
        int limit = layout.pageWidth() / 2;
        int column = 4
                + entries.stream()
                        .mapToInt(entry -> entry.indexOf(" # "))
                        .filter(length -> length + 4 <= limit)
                        .max()
                        .orElse(0);
        return entries(entries, Math.max(6, column), layout);
    }

    static List<Line> entries(List<String> entries, int column, TextLayout layout) {
        List<Line> lines = new ArrayList<>();
        for (String entry : entries) {
            String[] parts = entry.split(" # ", 2);
            Line line = Line.of("  ").add(parts[0], Style.COMMAND);
            if (parts.length == 1 || line.width() + 2 > column) {
                lines.addAll(line.wrap(layout.width(), 6));
                line = new Line();
            }
            if (parts.length > 1) {
                lines.addAll(line.padTo(column)
                        .add(Line.marked(parts[1], Style.PLAIN, layout))
                        .wrap(layout.pageWidth(), column));
            }
        }
        return lines;
    }
}
