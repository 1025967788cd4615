package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.span.SpanNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Spring's jobs, listeners and responses. Its listeners for Kafka are in {@link KafkaIT}. */
@ParameterizedClass
@EnumSource(LibraryAge.class)
class SpringWorkIT {
    private static Subject subject;
    private static Console console;

    @Parameter
    LibraryAge age;

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        subject = age.start(
                directory,
                age.classPath(
                        "org.springframework:spring-webmvc:6.1.1:7.1.0",
                        "org.springframework:spring-test:6.1.1:7.1.0",
                        "org.springframework:spring-jms:6.1.1:7.1.0",
                        "org.springframework.amqp:spring-rabbit:3.1.0:4.2.0",
                        "jakarta.servlet:jakarta.servlet-api:6.0.0:6.1.0",
                        age == LibraryAge.OLD
                                ? "com.fasterxml.jackson.core:jackson-databind:2.16.0"
                                : "tools.jackson.core:jackson-databind:3.3.0",
                        "org.apache.activemq:activemq-broker:6.3.3"),
                "SpringWork.java");
        assertThat(subject.run("SpringWork open")).isEqualTo("null");
        console = subject.console();
        console.call("instrument", "kinds", List.of("spring", "http"));
    }

    @AfterParameterizedClassInvocation
    static void stop() throws Exception {
        try (Subject last = subject;
                Console open = console) {
            assertThat(IntegrationFaultIT.faults(open)).isEmpty();
            LibraryAge.assertAgentLeavesNothing(last, open);
        }
    }

    @Test
    void aScheduledMethodIsARootWithWhatItThrew() throws Exception {
        subject.run("SpringWork runJob");

        assertThat(console.roots(1))
                .extracting(Console::outline, span -> span.field("route"), span -> span.field("kind"))
                .containsExactly(
                        tuple("job.run(SpringWork$Jobs.sweep)", "SpringWork.Jobs.sweep", "java.io.IOException"));
    }

    @Test
    void aMessageIsARootNamedByItsQueue() throws Exception {
        subject.run("SpringWork sendJms");
        subject.run("SpringWork deliverRabbit");

        assertThat(console.roots(2))
                .extracting(Console::outline, span -> span.field("route"), span -> span.field("reason"))
                .containsExactly(
                        tuple("message.handle(SpringWork$Jobs.receive)", "orders", null),
                        tuple("message.handle(SpringWork$Jobs.receive)", "invoices", "cannot handle it"));
    }

    @Test
    void viewsAndJsonAreInTheRequestAndBindersAttributesAndAccessorsAreNot() throws Exception {
        assertThat(subject.run("SpringWork get /page")).isEqualTo("rendered");
        assertThat(subject.run("SpringWork get /json")).isEqualTo("[1,2]");
        subject.run("SpringWork get /away");

        List<SpanNode> roots = console.roots(3);
        assertThat(roots)
                .extracting(root -> Console.outline(root).replace("SpringWork$", ""))
                .containsExactly(
                        "http.server.request(Pages.page(Jobs.getTotal) view.render)",
                        "http.server.request(Pages.json json.write)",
                        "http.server.request(Pages.away)");
        assertThat(roots.get(0).children().get(1).field("view")).isEqualTo("orders/list");
        assertThat(roots.get(1).children().get(1).field("type")).isEqualTo("List");
    }
}
