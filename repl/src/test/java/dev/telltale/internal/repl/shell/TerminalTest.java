package dev.telltale.internal.repl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.repl.Till;
import dev.telltale.internal.testing.Child;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The REPL as a process on a terminal, watching another process. */
@EnabledOnOs(OS.LINUX)
class TerminalTest extends WithRunningTill {
    private static final String PROMPT = "till>";
    private static final String CTRL_C = "\u0003";
    private static final String CTRL_D = "\u0004";
    private static final String CTRL_R = "\u0012";

    @Test
    void underRunCtrlCBelongsToTheProgram() throws Exception {
        Files.writeString(directory.resolve("program"), """
                trap 'echo handled' INT
                echo ready
                until read -r status; do :; done
                exit $status
                """);
        // The program is no JVM, so any file can stand in for the agent.
        try (Pty pty = new Pty(launcher, "OPTIONS=-Dtelltale.agent=program telltale run -- sh program")) {
            pty.awaitText("ready");
            pty.type(CTRL_C);
            pty.awaitText("handled");
            pty.type(CTRL_C);
            pty.awaitScreen(lines -> assertThat(lines)
                    .filteredOn(line -> line.endsWith("handled"))
                    .hasSize(2));
            pty.type("7\r");
            assertThat(pty.awaitExit()).isEqualTo(7);
        }
    }

    @Test
    void tabCompletesAndCtrlCEndsAStreamButNeverTheRepl() throws Exception {
        try (Pty pty = repl("")) {
            pty.awaitText("doctor");
            pty.type("tai\tti\tb\t--wh\tite\t= t\t");
            pty.awaitLastLine("till> tail till.beep --where item = tea");
            pty.type("\r");
            pty.awaitText("till.beep cents=250 item=tea");
            pty.type(CTRL_C);
            pty.awaitLastLine(PROMPT);
            pty.type("abandoned");
            pty.awaitLastLine("till> abandoned");
            pty.type(CTRL_C);
            pty.awaitLastLine(PROMPT);
            pty.type("trre\r");
            pty.awaitText("Did you mean \"tree\"?");
            pty.awaitLastLine(PROMPT);
            assertThat(pty.raw()).contains("\u001b[31mtrr");
            pty.type(CTRL_D);
            assertThat(pty.awaitExit()).isZero();
        }
        try (Pty pty = repl("")) {
            pty.type(CTRL_R + "item");
            pty.awaitText("till> tail till.beep --where item = tea");
        }
    }

    @Test
    void aPrintHandlerWritesAboveAHalfTypedLine() throws Exception {
        try (Pty pty = repl("")) {
            pty.type("attach p till.beep print\r");
            pty.awaitText("[p] till.beep");
            pty.type("deta");
            pty.awaitLastLine("till> deta");
            pty.awaitScreen(lines -> assertThat(lines.subList(0, lines.size() - 1))
                    .hasSizeGreaterThan(30)
                    .allMatch(line -> line.matches("[\\d:.]+ \\[p] till.beep cents=250 item=tea")));
            pty.awaitLastLine("till> deta");
            pty.type("ch p\r");
            pty.awaitText("Detached p.");
        }
    }

    @Test
    void topFillsTheScreenSortsAndFollowsAResize() throws Exception {
        try (Pty pty = repl("")) {
            pty.type("top\r");
            pty.awaitText("[total]");
            pty.type("c");
            pty.awaitText("[count]");
            pty.awaitScreen(
                    lines -> assertThat(lines.get(3)).startsWith("till.lookup").containsPattern("[▁-▇]"));
            pty.resize(50);
            pty.awaitScreen(lines -> assertThat(lines.get(2)).contains("ERRORS").doesNotContain("TOTAL"));
            pty.type("q");
            pty.awaitLastLine(PROMPT);
            pty.type("tree till.sale --count 1\r");
            pty.awaitScreen(lines -> assertThat(lines).anyMatch(line -> line.matches("└─ till.lookup ×4 .*[━╸]")));
        }
    }

    @Test
    void noColourAndAnAsciiLocaleAreRespected() throws Exception {
        try (Pty pty = repl("NO_COLOR=1 LC_ALL=C ")) {
            pty.type("tree till.sale --count 1\r");
            pty.awaitText("`- till.lookup x4");
            pty.awaitLastLine(PROMPT);
            assertThat(pty.raw())
                    .doesNotContainPattern("\u001b\\[[0-9;]*[1-9]m")
                    .matches("\\p{ASCII}*");
        }
    }

    @Test
    void aDumbTerminalGetsAPromptAndNoEscapeSequences() throws Exception {
        try (Pty pty = repl("TERM=dumb ")) {
            pty.type("tail till.beep\r");
            pty.awaitText("item=tea");
            pty.type(CTRL_C);
            pty.awaitScreen(lines -> assertThat(lines.get(lines.size() - 1)).endsWith(PROMPT));
            pty.type("exit\r");
            assertThat(pty.awaitExit()).isZero();
            assertThat(pty.raw()).doesNotContain("\u001b");
        }
    }

    @Test
    void aOneShotCommandFitsTheTerminalWithoutStartingJLine() throws Exception {
        try (Pty pty = new Pty(launcher, "OPTIONS=-Xlog:class+load:file=loaded telltale flame --count 1")) {
            assertThat(pty.awaitExit()).isZero();
            assertThat(pty.lines()).anyMatch(line -> line.startsWith("[till.sale") && line.length() == 80);
            assertThat(Files.readString(directory.resolve("loaded")))
                    .contains("picocli")
                    .doesNotContain("TerminalBuilder");
        }
    }

    @Test
    void theUserPicksAmongProgramsAndARestartIsPickedUp() throws Exception {
        try (Child first = Till.start(directory, "other");
                Pty pty = new Pty(launcher, "telltale")) {
            pty.awaitText("Which one?");
            pty.type(pty.lines().stream()
                            .filter(line -> line.contains("other"))
                            .findFirst()
                            .orElseThrow()
                            .strip()
                            .charAt(0)
                    + "\r");
            pty.awaitLastLine("other>");
            first.send("exit");
            pty.awaitLastLine("other (gone)>");
            try (Child second = Till.start(directory, "other")) {
                pty.awaitText("other is back.");
                pty.awaitLastLine("other>");
                second.send("exit");
                second.awaitExit();
            }
        }
    }

    private static Pty repl(String environment) throws Exception {
        Pty pty = new Pty(launcher, environment + "telltale");
        pty.awaitLastLine(PROMPT);
        return pty;
    }
}
