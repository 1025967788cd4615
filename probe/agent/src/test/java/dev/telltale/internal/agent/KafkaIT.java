package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.reply.InstrumentKind;
import dev.telltale.internal.client.span.SpanNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(LibraryAge.class)
class KafkaIT {
    private static KafkaBroker broker;
    private static Subject subject;
    private static Console console;

    @Parameter
    LibraryAge age;

    @BeforeAll
    static void startBroker(@TempDir Path directory) throws Exception {
        broker = KafkaBroker.start(directory);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        subject = age.start(
                directory,
                age.classPath(
                        "org.apache.kafka:kafka-clients:3.6.1:4.4.0",
                        "org.springframework.kafka:spring-kafka:3.1.0:4.2.0",
                        "org.slf4j:slf4j-api:2.0.20"));
        assertThat(subject.run("KafkaShop open " + broker.address() + " " + age + "."))
                .isEqualTo("null");
        console = subject.console();
        console.call("instrument", "kinds", List.of("kafka", "spring"));
        console.trace("KafkaShop#order* KafkaShop#handle KafkaShop#pollOnce");
        subject.run("KafkaShop settle");
        console.roots(6);
    }

    /** The agent stops while a record is being handled, inside a traced method. */
    @AfterParameterizedClassInvocation
    static void stop() throws Exception {
        try (Subject last = subject;
                Console open = console) {
            assertThat(IntegrationFaultIT.faults(open)).isEmpty();
            last.run("KafkaShop order plain block");
            open.call("agent.stop");
            last.run("KafkaShop release");
            Console.patiently().until(() -> last.run("Spy leftovers"), LeavingIT.NOTHING::equals);
            assertThat(last.run("KafkaShop order plain after")).isEqualTo("[]");
        }
    }

    @Test
    void aSendLastsUntilItsAcknowledgementAndAPollWithRecordsIsARoot() throws Exception {
        assertThat(subject.run("KafkaShop order plain one")).isEqualTo("[]");

        List<SpanNode> roots = console.roots(2);
        assertThat(roots)
                .extracting(Console::outline)
                .containsExactly("KafkaShop.order(kafka.send)", "kafka.process(KafkaShop.handle)");
        SpanNode send = roots.get(0).children().get(0);
        assertThat(send.fields().metadata()).isEqualTo(Map.of("topic", age + ".plain"));
        assertThat(send.durationNanos())
                .as("with linger.ms")
                .isGreaterThan(Duration.ofMillis(55).toNanos());
        assertThat(roots.get(1).field("route")).isEqualTo(age + ".plain");
        assertThat(roots.get(1).field("records")).isEqualTo(1L);
    }

    @Test
    void aRefusedRecordFailsItsSpanAndTheProgramGetsTheError() throws Exception {
        assertThat(subject.run("KafkaShop orderTooMuch")).contains("RecordTooLargeException");

        SpanNode send = console.roots(1).get(0).children().get(0);
        assertThat((String) send.field("kind")).endsWith("RecordTooLargeException");
        assertThat(send.fields().toString()).doesNotContain("hunter2");
    }

    @Test
    void onlyPropagateForKafkaAddsTheHeaderWhichThenJoinsTheTrees() throws Exception {
        try (Console other = subject.console()) {
            other.call("instrument", "kinds", List.of("client"), "propagate", true);
            assertThat(subject.run("KafkaShop order plain one")).isEqualTo("[]");
            console.roots(2);

            other.call("instrument", "kinds", List.of("kafka"), "propagate", true);
            assertThat(subject.run("KafkaShop order plain two")).isEqualTo("[traceparent]");

            List<SpanNode> spans = new ArrayList<>();
            Console.patiently().until(() -> {
                console.roots(0).forEach(root -> addAll(root, spans));
                return spans.size() == 4;
            });
            assertThat(spans.get(2).name()).isEqualTo("kafka.process");
            assertThat(spans.get(2).parentId()).isEqualTo(spans.get(1).id());
        } finally {
            Console.patiently()
                    .until(() -> InstrumentKind.listIn(console.call("agent.status")).stream()
                            .noneMatch(InstrumentKind::propagate));
        }
    }

    private static void addAll(SpanNode span, List<SpanNode> spans) {
        spans.add(span);
        span.children().forEach(child -> addAll(child, spans));
    }

    @Test
    void springsListenersAreInsideThePollWithWhatTheyThrew() throws Exception {
        subject.run("KafkaShop order single bad");
        subject.run("KafkaShop order batch one");

        List<SpanNode> polls = console.roots(4).stream()
                .filter(root -> root.name().equals("kafka.process"))
                .toList();
        assertThat(polls).extracting(Console::outline).containsOnly("kafka.process(message.handle(KafkaShop.handle))");
        assertThat(polls)
                .flatMap(SpanNode::children)
                .extracting(span -> span.field("route"), span -> span.field("batch"), span -> span.field("reason"))
                .containsExactly(tuple(age + ".single", null, "cannot handle it"), tuple(age + ".batch", 1L, null));
    }

    @Test
    void aPollInsideASpanEndsWithinItThoughNoOtherPollFollows() throws Exception {
        subject.run("KafkaShop pollOnce");

        SpanNode caller = console.roots(1).get(0);
        assertThat(Console.outline(caller)).isEqualTo("KafkaShop.pollOnce(kafka.process(KafkaShop.handle))");
        SpanNode process = caller.children().get(0);
        assertThat(process.status()).isEqualTo(SpanNode.Status.OK);
        assertThat(process.endNanos()).isBetween(process.children().get(0).endNanos(), caller.endNanos());
    }
}
