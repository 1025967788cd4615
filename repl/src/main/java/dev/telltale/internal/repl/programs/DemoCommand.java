package dev.telltale.internal.repl.programs;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.view.ResultView;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

@CommandHelp(
        text =
                "The shop has an N+1 query, a slow tail, an occasional exception and a failed handler, for you to find. It"
                        + " stops when the dashboard does. Meanwhile, `telltale` in another terminal gives a REPL on it.",
        examples = "telltale demo")
final class DemoCommand implements CommandAction {
    private static final long PATIENCE_SECONDS = 120;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        UiCommand.requireShell("demo", context);
        // A socket directory that cannot be used is reported here, and not by the shop as a stack trace.
        context.session().discovery().only();
        Process shop = start();
        context.session().onClose(() -> stop(shop));
        context.note("Starting the sample shop...");
        awaitSocket(shop, context);
        context.session().want(List.of(String.valueOf(shop.pid())));
        context.note("It is running, as pid " + shop.pid() + ". `telltale` in another terminal gives a REPL on it.");
        UiCommand.open(context.targets(), context);
        return ResultView.NONE;
    }

    private static Process start() throws ClientException {
        String jar = System.getProperty("telltale.demo", "");
        if (!Files.isRegularFile(Path.of(jar))) {
            throw new ClientException("The demo's jar is missing" + (jar.isEmpty() ? "" : " from " + jar)
                    + ". Start Telltale with its launcher, from a whole checkout or package.");
        }
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        // In the REPL, Ctrl-C must end only the running command.
        List<String> command = OperatingSystem.current().ignoringCtrlC(List.of(java, "-jar", jar, "--stop-on-eof"));
        try {
            return new ProcessBuilder(command)
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.INHERIT)
                    .start();
        } catch (IOException e) {
            throw new ClientException("The demo cannot be started: " + e.getMessage() + ".", e);
        }
    }

    private static void awaitSocket(Process shop, CommandContext context) throws ClientException, InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (context.session().discovery().programs().stream()
                .filter(Program::listening)
                .noneMatch(program -> program.pid() == shop.pid())) {
            if (shop.waitFor(80, TimeUnit.MILLISECONDS)) {
                throw new ClientException("The demo exited with status " + shop.exitValue()
                        + " as it started. Its own message is above.");
            } else if (System.nanoTime() - deadline > 0) {
                throw new ClientException("The demo did not open its socket in " + PATIENCE_SECONDS + " s. Try again.");
            }
        }
    }

    private static void stop(Process shop) {
        try {
            shop.getOutputStream().close();
            shop.waitFor(3, TimeUnit.SECONDS);
        } catch (IOException alreadyGone) {
            // It is ended below in any case.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        shop.destroy();
    }
}
