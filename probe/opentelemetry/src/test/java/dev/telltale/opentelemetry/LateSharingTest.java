package dev.telltale.opentelemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.IdGenerator;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sharing the context lasts for a JVM, so doing without needs another one. */
class LateSharingTest {
    @Test
    void whatIsLeftOutIsReportedOnceAndExportedSpansStillFindTheirParents(@TempDir Path sockets) throws Exception {
        try (Child child = Child.java(Jdk.current(), sockets, List.of(), Program.class)) {
            assertThat(child.awaitExit()).as(child.output()).isZero();
            assertThat(child.output())
                    .containsOnlyOnce("Call OpenTelemetryBridge.shareContext() earlier")
                    .containsOnlyOnce("setIdGenerator(OpenTelemetryBridge.idGenerator())")
                    .contains("[shop.outer > shop.inner, request > shop.outer, - > request]");
        }
    }

    static final class Program {
        public static void main(String[] arguments) {
            Context.current();
            try (Tracing tracing = new Tracing(sdk -> sdk.setIdGenerator(IdGenerator.random())).exporting("**")) {
                tracing.inSpan(
                        "request",
                        () -> Telltale.span("shop.outer")
                                .run(outer -> Telltale.span("shop.inner").run(inner -> {})));
                System.out.println(tracing.edges());
            }
        }
    }
}
