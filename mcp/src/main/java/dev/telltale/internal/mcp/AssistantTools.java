package dev.telltale.internal.mcp;

import dev.telltale.internal.mcp.AssistantTool.Parameter;
import java.util.List;

/** The tools. Each is a command that only reads, so an assistant and a person get the same answers. */
final class AssistantTools {
    static final String INSTRUCTIONS = """
            Telltale shows what a running Java program is doing and why it is slow, down to the line, with no restart. \
            Call list_programs, then diagnose. From then on Telltale keeps watching that program, and answers cover all \
            that it has seen, so send the program the slow request and ask again. After a fix, restart the program, \
            repeat the requests, and call compare.
            Reports name commands of Telltale's console: doctor is the tool diagnose, tree is show_trace, diff is compare, \
            and top and profile are the tools of those names. Their --where is the parameter where.""";

    /** Clients commonly give up on a call after a minute. */
    private static final int MAX_SECONDS = 45;

    private static final Parameter WHERE = Parameter.text(
            "where", "Only traces that pass this filter, such as: route = 'GET /orders/{id}' and duration > 100ms");
    private static final Parameter SECONDS =
            Parameter.number("seconds", "Watch for this long before answering. Seldom needed", MAX_SECONDS);

    static final List<AssistantTool> ALL = List.of(
            new AssistantTool(
                    "list_programs",
                    "Lists the Java programs that are running on this machine, with their pids.",
                    false,
                    List.of(),
                    arguments -> List.of("ps")),
            new AssistantTool(
                    "diagnose",
                    "Says why a program is slow, stuck or failing: the causes, ranked by the time that a fix could save,"
                            + " each with its file and line. Start here. The first call attaches and takes up to 10 seconds.",
                    true,
                    List.of(WHERE, SECONDS),
                    arguments -> arguments.command("", "doctor")),
            new AssistantTool(
                    "top",
                    "Lists routes and jobs, or SQL statements, with their count, latency, errors and where the time goes.",
                    true,
                    List.of(
                            Parameter.choice("by", "What the rows are. Default: route", "route", "sql", "span"),
                            Parameter.choice("sort", "Default: total", "total", "count", "p50", "p99", "errors"),
                            SECONDS),
                    arguments -> arguments.command(
                            "",
                            "top",
                            arguments.text("by").equals("span") ? "" : "--by=" + arguments.text("by", "route"),
                            "--sort=" + arguments.text("sort", "total"))),
            new AssistantTool(
                    "show_trace",
                    "Shows one request or job as a tree: its calls and queries with their times and calling lines, its log"
                            + " lines, and its exception.",
                    true,
                    List.of(
                            Parameter.choice(
                                    "which",
                                    "Default: latest. failed is the latest that failed; running is the oldest unfinished one",
                                    "latest",
                                    "slowest",
                                    "failed",
                                    "running"),
                            Parameter.text("span", "Only traces that have a span of this name, such as jdbc.query"),
                            WHERE),
                    arguments -> arguments.command(
                            "span",
                            "tree",
                            "--count=1",
                            arguments.text("which").equals("failed") ? "--latest" : "",
                            "--" + arguments.text("which", "latest"))),
            new AssistantTool(
                    "profile",
                    "Shows which of the application's methods and lines the time goes to, running or waiting, from stack"
                            + " samples.",
                    true,
                    List.of(
                            Parameter.text(
                                    "of",
                                    "A route such as GET /orders/{id}, or a span's name. Default: the whole program"),
                            Parameter.flag("running", "Count only time on the processor, and no waits"),
                            WHERE,
                            SECONDS),
                    arguments -> arguments.command("of", "profile", arguments.flag("running") ? "--running" : "")),
            new AssistantTool(
                    "compare",
                    "Says what changed since the program's run before its last restart: each route's time and queries, and"
                            + " which findings have gone or are new. That run must have been watched, as by diagnose.",
                    true,
                    List.of(Parameter.text(
                            "baseline", "The path of a recording to compare with, in place of that run")),
                    arguments -> arguments.command("baseline", "diff")));

    private AssistantTools() {}
}
