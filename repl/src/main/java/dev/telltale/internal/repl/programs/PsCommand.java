package dev.telltale.internal.repl.programs;

import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;

@CommandHelp(
        text =
                "A program is listening once it has called Telltale.listen(), or a console has attached to it. Build tools and daemons come last.",
        examples = "ps")
final class PsCommand implements CommandAction {
    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        return new TextTable<>(context.session().discovery().programs())
                .key("pid", Program::pid)
                .column("pid", Kind.NUMBER, program -> Line.of(String.valueOf(program.pid())))
                .key("name", Program::mainName)
                .column(
                        "name",
                        Kind.NAME,
                        program -> Line.of(
                                program.name(),
                                program.purpose() == Program.Purpose.APPLICATION ? Style.NAME : Style.DIM))
                .key("listening", Program::listening)
                .column(
                        "listening",
                        Kind.TEXT,
                        program -> program.listening() ? Line.of("yes", Style.GOOD) : Line.of("no", Style.DIM))
                .text("java", Program::java)
                .key("label", Program::name)
                .whenEmpty("No Java program is running. `telltale demo` starts a sample.");
    }
}
