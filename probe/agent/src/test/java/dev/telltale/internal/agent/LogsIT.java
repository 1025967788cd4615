package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.LogNames;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.span.SpanNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(LibraryAge.class)
class LogsIT {
    private static Subject subject;
    private static Console console;

    @Parameter
    LibraryAge age;

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        subject = age.start(
                directory,
                age.classPath(
                        "ch.qos.logback:logback-classic:1.4.14:1.6.8",
                        "org.slf4j:jul-to-slf4j:2.0.9:2.0.20",
                        "org.apache.logging.log4j:log4j-core:2.22.0:2.26.1",
                        "org.apache.logging.log4j:log4j-to-slf4j:2.22.0:2.26.1",
                        "com.lmax:disruptor:3.4.4:4.0.0"),
                "Logs.java");
        assertThat(subject.run("Logs load")).isEqualTo("7");
        console = subject.console();
        console.call("instrument", "kinds", List.of("logs", "http"));
        console.trace("com.example.subject.Logs#work com.example.subject.Logs#queue");
    }

    @AfterParameterizedClassInvocation
    static void stop() throws Exception {
        try (Subject last = subject;
                Console open = console) {
            assertThat(IntegrationFaultIT.faults(open)).isEmpty();
            LibraryAge.assertAgentLeavesNothing(last, open);
        }
    }

    @BeforeEach
    void waitUntilAnEarlierStormIsPaidFor() {
        Console.patiently().until(() -> {
            subject.run("Logs work logback");
            return console.roots(1).get(0).marks().size() == 2;
        });
    }

    @Test
    void eachRecordThatTheLevelsLetThroughIsOneEventAndItsArgumentsAreFormattedOnce() throws Exception {
        List<String> libraries =
                List.of("logback", "log4j", "log4j-reusing", "log4j-async", "log4j-to-slf4j", "jul", "jul-to-slf4j");
        List<String> formatted = new ArrayList<>();
        for (String library : libraries) {
            formatted.add(subject.run("Logs work " + library));
        }

        // The bridge itself formats the debug record, before it asks Logback.
        assertThat(formatted.subList(0, 6)).containsOnly("1");
        assertThat(formatted.get(6)).isIn("1", "2");
        List<SpanNode> roots = console.roots(libraries.size());
        for (int i = 0; i < libraries.size(); i++) {
            String logger = libraries.get(i);
            assertThat(roots.get(i).marks())
                    .extracting(EventRecord::metadata)
                    .extracting(
                            fields -> fields.get("level"),
                            fields -> fields.get("logger"),
                            fields -> fields.get("message"),
                            fields -> fields.get("kind"),
                            fields -> fields.get("reason"))
                    .containsExactly(
                            tuple("INFO", logger, "paid order 7", null, null),
                            tuple("ERROR", logger, "failed", "java.lang.IllegalStateException", "no stock"));
            assertThat("" + roots.get(i).marks().get(1).metadata().get("stacktrace"))
                    .contains("Logs.work(Logs.java:");
        }
    }

    @Test
    void aRecordThatIsFormattedElsewhereShowsOnlyPlainArguments() throws Exception {
        assertThat(subject.run("Logs queue")).isEqualTo("0");

        assertThat(console.roots(1).get(0).marks())
                .extracting(record -> record.metadata().get("message"))
                .containsExactly("3 of <com.example.subject.Logs$Counted>");
    }

    @Test
    void aStormIsCutWithEachLossCountedAndErrorsStillArrive() throws Exception {
        int sent = 50_000;
        AtomicLong lost = new AtomicLong();
        Queue<String> messages = new ConcurrentLinkedQueue<>();
        Runnable remove = console.model.addListener(new StreamListener() {
            @Override
            public boolean wants(String name) {
                return LogNames.covers(name);
            }

            @Override
            public void event(EventRecord event) {
                if (event.measurements().get("count") instanceof Long count) {
                    lost.addAndGet(count);
                } else {
                    messages.add((String) event.metadata().get("message"));
                }
            }
        });

        subject.run("Logs storm " + sent);

        Console.patiently().until(() -> lost.get() + messages.size(), total -> total == sent + 1);
        remove.run();
        assertThat(lost).hasPositiveValue();
        assertThat(messages).contains("after the storm").allMatch(message -> message.length() < 2_100);
        assertThat(console.model.totals().dropped()).isZero();
    }

    @Test
    void theMostSevereLoggedExceptionIsTheCauseOfA500AndOfNothingElse() throws Exception {
        subject.run("Logs serve 500");
        subject.run("Logs serve 200");

        assertThat(console.roots(2))
                .extracting(SpanNode::status, span -> span.field("reason"))
                .containsExactly(tuple(SpanNode.Status.ERROR, "the cause"), tuple(SpanNode.Status.OK, null));
    }
}
