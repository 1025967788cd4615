package dev.telltale.internal.client.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.client.feed.ClientException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The editors here are shell scripts")
class EditorLauncherTest {
    private static final Path FILE = Path.of("/my project/$(a); b/Cart.java");

    @TempDir
    Path folder;

    private final Map<String, String> environment = new HashMap<>();

    @Test
    void theSettingComesBeforeTheVariablesAndThoseBeforeAnInstalledIde() throws Exception {
        environment.put("PATH", folder.toString());
        assertThatThrownBy(() -> words(true))
                .hasMessageContaining("No editor was found")
                .hasMessageContaining("TELLTALE_EDITOR");
        Path idea = script("idea", "");
        assertThat(words(true)).containsExactly(idea.toString(), "--line", "42", FILE.toString());
        environment.put("EDITOR", "vim");
        assertThat(words(true)).containsExactly("vim", "+42", FILE.toString());
        assertThat(words(false)).as("without a terminal for Vim").startsWith(idea.toString());
        environment.put("VISUAL", "code -r");
        assertThat(words(true)).containsExactly("code", "-r", "--goto", FILE + ":42");
        Files.writeString(folder.resolve("editor"), "\"/opt/my editor\" --at={line} {file}\n");
        assertThat(words(true)).containsExactly("/opt/my editor", "--at=42", FILE.toString());
    }

    @Test
    void theEditorGetsThePathAsOneUnchangedArgument() throws Exception {
        environment.put(
                "EDITOR", script("vim", "printf '%s\\n' \"$@\" > \"$0.out\"").toString());

        assertThat(launcher().open(new SourceFile(FILE, ""), 42, true)).isEqualTo("vim");

        assertThat(Files.readAllLines(folder.resolve("vim.out"))).containsExactly("+42", FILE.toString());
    }

    @Test
    void anEditorThatIsMissingIsNamed() {
        environment.put("TELLTALE_EDITOR", folder.resolve("gone").toString());

        assertThatThrownBy(() -> launcher().open(new SourceFile(FILE, ""), 42, false))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining("gone could not be started");
    }

    private List<String> words(boolean hasTerminal) throws Exception {
        return launcher().choose(FILE, 42, hasTerminal).words();
    }

    private EditorLauncher launcher() {
        return new EditorLauncher(environment, folder.resolve("editor"), OperatingSystem.LINUX);
    }

    private Path script(String name, String body) throws IOException {
        Path script = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + body + "\n");
        assertThat(script.toFile().setExecutable(true)).isTrue();
        return script;
    }
}
