package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests that run on each JDK and share one program, each with a console of its own. */
@ParameterizedClass
@MethodSource("dev.telltale.internal.testing.Jdk#all")
abstract class SharedSubject {
    static Subject subject;

    @Parameter
    Jdk jdk;

    Console console;

    @BeforeParameterizedClassInvocation
    static void start(Jdk jdk, @TempDir Path directory) throws Exception {
        subject = Subject.start(
                jdk,
                directory,
                List.of("-Xverify:all"),
                org.h2.Driver.class,
                HikariDataSource.class,
                org.slf4j.Logger.class,
                javax.servlet.Servlet.class,
                javax.annotation.PostConstruct.class);
    }

    @AfterParameterizedClassInvocation
    static void stop() throws InterruptedException {
        subject.close();
    }

    @BeforeEach
    void connect() throws Exception {
        console = subject.console();
    }

    @AfterEach
    void disconnect() throws Exception {
        try (Console last = console) {
            assertThat(IntegrationFaultIT.faults(last)).isEmpty();
            last.call("untrace");
            last.call("instrument", "off", true);
            assertThat(last.call("agent.status").text("fault")).isEmpty();
        }
    }
}
