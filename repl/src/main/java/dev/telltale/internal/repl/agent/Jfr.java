package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.view.Table;
import dev.telltale.internal.repl.view.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Help(
        text =
                "Each chosen Flight Recorder event becomes an event of the same name, about a second after it happened."
                        + " Numbers are its measurements, and other fields its metadata. With no name, it lists the program's own.",
        examples = {"jfr", "jfr com.acme.OrderPlaced", "jfr 'com.acme.*' --keep", "jfr --off"})
final class Jfr implements Action {
    @Parameters(arity = "0..*", paramLabel = "EVENT", description = "A JFR event's name, in which * is any text")
    private List<String> names = new ArrayList<>();

    @Option(names = "--keep", description = "Outlast this console")
    private boolean keep;

    @Option(names = "--off", description = "Stop showing them, or all of them")
    private boolean off;

    @Override
    public View run(Context context) throws ClientException, InterruptedException {
        Message reply = context.call("jfr", Map.of("names", names, "keep", keep, "off", off));
        if (names.isEmpty() && !off) {
            return new Table<>(reply.objects("available"))
                    .name("name", event -> event.text("name"))
                    .text("description", event -> event.text("label"))
                    .whenEmpty("The program has registered no JFR event of its own.");
        }
        List<String> on = reply.texts("jfr");
        context.show(View.message(
                on.isEmpty() ? "No JFR event is on." : "On: " + String.join(", ", on) + ". `tail` prints them.",
                "name",
                on));
        if (!off) {
            Reports.goesWithConsole(keep, context);
        }
        return View.NONE;
    }
}
