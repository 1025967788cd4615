package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.Shapes;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.stats.BoundedGroups;
import java.util.regex.Pattern;

/** Something whose time a user wants explained: a route, a kind of root span, or a group of threads outside any span. */
public record Workload(Kind kind, String name) {
    /** Takes what comes after the limit on workloads. */
    public static final Workload OTHER = new Workload(Kind.SPAN, BoundedGroups.OTHER);

    /** A number that is no part of an address or a version. The last one in a name numbers the threads of a pool. */
    private static final String COUNTER = "(?<![\\d.])\\d++(?!\\.\\d)";

    private static final Pattern NUMBERS = Pattern.compile(
            "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}" + "|" + COUNTER + "(?!.*" + COUNTER + ")");
    private static final Pattern REPOSITORY_METHOD = Pattern.compile(".*(Repository|Repo|Dao|DAO)(Impl)?\\.[^.]+");

    private static final Pattern REQUEST = Pattern.compile("([A-Z]+ |/).*", Pattern.DOTALL);

    /** What the name of a workload stands for. */
    public enum Kind {
        /** Such as {@code GET /orders/{id}}. */
        ROUTE,
        /** The name of a root span that has no route. */
        SPAN,
        /** A thread's name, with its number as a star. */
        THREAD
    }

    public static Workload of(SpanNode root) {
        if (belongsToThread(root.name())) {
            return ofThread(root.thread());
        }
        String route = Shapes.served(root.fields());
        return route.isEmpty() ? new Workload(Kind.SPAN, root.name()) : new Workload(Kind.ROUTE, route);
    }

    public static Workload ofThread(String threadName) {
        return new Workload(Kind.THREAD, NUMBERS.matcher(threadName).replaceAll("*"));
    }

    /** A query that is made outside any request is a step in its thread's work, and not a job of its own. */
    static boolean belongsToThread(String rootName) {
        return OutgoingCalls.isReadyCall(rootName)
                || REPOSITORY_METHOD.matcher(rootName).matches();
    }

    /** The root of the request or job that a span is part of. A request that another watched program made is a root too. */
    public static SpanNode rootOf(SpanNode span) {
        SpanNode root = span;
        for (SpanNode parent = root.parent(); parent != null && !root.hasRemoteParent(); parent = root.parent()) {
            root = parent;
        }
        return root;
    }

    /** Whether it is an HTTP route, and not a job, a test or a topic. */
    public boolean isRequest() {
        return kind == Kind.ROUTE && REQUEST.matcher(name).matches();
    }

    /** For a sentence, such as "the thread main". */
    public String label() {
        if (kind != Kind.THREAD) {
            return name;
        }
        return name.equals("virtual")
                ? "virtual threads"
                : (name.contains("*") ? "the threads " : "the thread ") + name;
    }
}
