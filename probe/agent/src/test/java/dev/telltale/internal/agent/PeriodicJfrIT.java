package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PeriodicJfrIT {
    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void periodicEventsOfTheProgramAndOfTheJdkArrive(Jdk jdk, @TempDir Path directory) throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of());
                Console console = subject.console()) {
            subject.run("QueueDepth register");
            console.call("jfr", "names", List.of("queue.Depth"));
            console.call("jfr", "names", List.of("jdk.JavaThreadStatistics"));

            assertThat(console.event("queue.Depth").measurements()).containsAllEntriesOf(Map.of("waiting", 3L));
            assertThat(console.event("jdk.JavaThreadStatistics").measurements()).containsKey("activeCount");
            assertThatThrownBy(() -> console.call("jfr", "names", List.of("jdk.ObjectCount")))
                    .hasMessageContaining("full garbage collection");
        }
    }
}
