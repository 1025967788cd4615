package dev.telltale.internal.repl.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.bank.Bank;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.CommandCatalog;
import dev.telltale.internal.repl.Run;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Completer;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The commands on a running program. On Java 25 its audit runs on a virtual thread. */
class SampledProgramTest {
    private static final String EACH_JDK = "dev.telltale.internal.testing.Jdk#all";
    private static final Map<Jdk, Child> BANKS = new HashMap<>();

    @TempDir
    static Path directory;

    @BeforeAll
    static void start() throws Exception {
        for (Jdk jdk : Jdk.all()) {
            BANKS.put(jdk, bank(jdk, "-XX:TieredStopAtLevel=1"));
        }
    }

    @AfterAll
    static void stop() {
        BANKS.values().forEach(Child::close);
    }

    @ParameterizedTest
    @MethodSource(EACH_JDK)
    void threadsPutsDeadlocksFirstAndKnowsSpansAndHolders(Jdk jdk) {
        eventually(() -> {
            List<Message> threads = run(jdk, "threads", "--json").objects();
            assertThat(threads.subList(0, 2)).allMatch(thread -> thread.flag("deadlock"));
            assertThat(threads)
                    .filteredOn(thread -> thread.text("name").startsWith("teller-"))
                    .hasSize(3)
                    .allMatch(thread -> thread.text("state").equals("lock")
                            && thread.text("owner").equals("guard")
                            && thread.text("at").startsWith("com.acme.bank.Bank.withdraw(Bank.java:"));
            assertThat(threads).extracting(thread -> thread.text("span")).contains("bank.transfer", "bank.audit");
        });
    }

    @ParameterizedTest
    @MethodSource(EACH_JDK)
    void profileAndTreeNameTheLineInsideASpan(Jdk jdk) {
        eventually(() -> assertThat(
                        run(jdk, "profile", "bank.audit", "--count", "2").out())
                .contains("Bank.audit(Bank.java:", "sleeping in Bank.pause(Bank.java:")
                .doesNotContain("transfer"));
        eventually(
                () -> assertThat(run(jdk, "tree", "bank.audit", "--count", "2").out())
                        .containsPattern("~ .*sleeping in Bank.pause"));
    }

    @Test
    void theReplGroupsThreadsCompletesRoutesAndLimitsAProfileToItsTime() throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Session session = new Session(new ProgramDiscovery(directory))) {
            session.makeLasting();
            session.want(List.of(String.valueOf(BANKS.get(Jdk.current()).pid())));
            CommandRunner runner = new CommandRunner(
                    CommandCatalog.all(), session, new StreamScreen(out, out, new TextLayout(80, true)));
            eventually(() -> assertThat(type(runner, "threads", out))
                    .contains("teller-* ×3", "DEADLOCK", "held by guard", "Idle: ")
                    .containsPattern("the holder is sleeping in Bank.pause.*, from Bank.guard:\\d+")
                    .doesNotContain("\u001b"));
            assertThat(type(runner, "threads guard", out)).contains("at com.acme.bank.Bank.guard(Bank.java:");
            eventually(() -> assertThat(type(runner, "profile POST /transfers/{id}", out))
                    .contains("Bank.transfer"));
            assertThat(new Completer(runner).complete("profile /t").candidates())
                    .extracting(Completer.Candidate::text)
                    .containsExactly("/transfers/{id}");

            long all = total(type(runner, "profile clerk --json", out));
            assertThat(total(type(runner, "profile clerk --for 100ms --json", out)))
                    .isLessThan(all);
        }
    }

    @Test
    void aProgramThatForbidsSamplingSaysWhy() throws Exception {
        try (Child bank = bank(Jdk.current(), "-Dtelltale.sample=false")) {
            for (String command : List.of("profile", "threads")) {
                Run run = Run.of(directory, "-t", String.valueOf(bank.pid()), command);
                assertThat(run.status()).isEqualTo(1);
                assertThat(run.err()).contains("telltale.sample");
            }
        }
    }

    private static Child bank(Jdk jdk, String option) throws Exception {
        Child bank = Child.java(jdk, directory, List.of(option), Bank.class);
        bank.awaitLine("ready");
        return bank;
    }

    private static void eventually(ThrowingRunnable assertion) {
        await().atMost(Child.PATIENCE).pollInSameThread().untilAsserted(assertion);
    }

    private static Run run(Jdk jdk, String... arguments) {
        String[] all = new String[arguments.length + 1];
        all[0] = "--target=" + BANKS.get(jdk).pid();
        System.arraycopy(arguments, 0, all, 1, arguments.length);
        return Run.of(directory, all);
    }

    private static String type(CommandRunner runner, String line, ByteArrayOutputStream out) {
        out.reset();
        assertThat(runner.run(line)).isZero();
        return out.toString(StandardCharsets.UTF_8);
    }

    private static long total(String output) throws Exception {
        long nanos = 0;
        for (String line : output.lines().filter(each -> each.startsWith("{")).toList()) {
            nanos += Message.parse(line).number("total");
        }
        return nanos;
    }
}
