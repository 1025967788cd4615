package dev.telltale.internal.repl.annotations;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.request.LibraryProtocol;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.weaver.annotation.PurgePolicy;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "A @Traced method below the program's level is off. The change lasts until the program ends. It does not"
                + " affect hand-written events, or methods traced with `trace`.",
        examples = {"level", "level info # switch off debug and trace", "level all"})
final class LevelCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = "LEVEL", description = "all, trace, debug, info, warning, error or off")
    private String level = "";

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        try {
            String chosen =
                    level.isEmpty() ? "" : PurgePolicy.of(level, false).level().name();
            String now = context.send(LibraryProtocol.level(chosen));
            String effect = switch (now) {
                case "all", "trace" -> "every @Traced method is on";
                case "off" -> "every @Traced method is off";
                default -> "@Traced methods below it are off";
            };
            return ResultView.message("The level is " + now + ": " + effect + ".", Map.of("level", now));
        } catch (ClientException.UnknownCommand noLibrary) {
            throw new ClientException(
                    "This program does not use the library, so it has no @Traced method to give a level. \"trace\" needs none.",
                    noLibrary);
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context) {
        return AnnotationCommands.LEVELS;
    }
}
