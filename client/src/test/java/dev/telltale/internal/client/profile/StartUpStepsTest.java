package dev.telltale.internal.client.profile;

import static dev.telltale.internal.client.recording.Script.SECOND;
import static dev.telltale.internal.client.recording.Script.stack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.sample.Activity;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class StartUpStepsTest {
    private static final String MAIN = "com.acme.App.main:3";
    private static final String RUN = "org.springframework.boot.SpringApplication.run:1";
    private static final String BEAN = "org.springframework.beans.factory.support.AbstractBeanFactory.doGetBean:1";

    private final Script script = new Script("shop");

    @Test
    void theInnermostStepOrOwnLineGetsTheTime() throws Exception {
        script.sample(0, 0, 5 * SECOND, Activity.RUNNING, stack(MAIN, RUN, BEAN, "org.flywaydb.core.Flyway.migrate:1"));
        script.sample(0, 5 * SECOND, 3 * SECOND, Activity.RUNNING, stack(MAIN, RUN, BEAN, "com.acme.Cache.fill:9"));
        script.sample(
                0,
                8 * SECOND,
                2 * SECOND,
                Activity.RUNNING,
                stack(MAIN, RUN, BEAN, "java.lang.ClassLoader.loadClass:1"));

        StartUpSteps start = steps().orElseThrow();

        assertThat(start.steps().stream()
                        .map(step -> Math.round(step.share() * 100) + "% "
                                + (step.at() == null ? step.text() : step.at().shortMethod())))
                .containsExactly("50% migrating the database", "30% Cache.fill", "20% creating the libraries' beans");
        assertThat(start.classLoadingShare()).isEqualTo(0.2);
    }

    @Test
    void aMainThreadThatMostlyDoesOtherWorkIsNoStart() throws Exception {
        script.sample(0, 0, SECOND, Activity.RUNNING, stack(MAIN, RUN));
        script.sample(0, SECOND, 9 * SECOND, Activity.RUNNING, stack(MAIN, "com.acme.Batch.run:5"));

        assertThat(steps()).isEmpty();
    }

    private Optional<StartUpSteps> steps() throws ProtocolException {
        script.sampledUntil(10 * SECOND);
        return StartUpSteps.of(TimeBreakdown.all(script.live().profile()).get(0));
    }
}
