package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** One real KRaft broker on loopback, run from Kafka's jars. */
record KafkaBroker(Child child, String address) implements AutoCloseable {
    /** The broker may still be starting, so that a test can start its programs meanwhile. Clients wait for it. */
    static KafkaBroker start(Path directory) throws Exception {
        String address = "127.0.0.1:" + DebianPrograms.freePort();
        String controller = "127.0.0.1:" + DebianPrograms.freePort();
        Path settings = Files.writeString(
                directory.resolve("server.properties"),
                String.join(
                        "\n",
                        "process.roles=broker,controller",
                        "node.id=1",
                        "listeners=PLAINTEXT://" + address + ",CONTROLLER://" + controller,
                        "controller.listener.names=CONTROLLER",
                        "controller.quorum.voters=1@" + controller,
                        "log.dirs=data",
                        "log.cleaner.enable=false",
                        "offsets.topic.replication.factor=1",
                        "offsets.topic.num.partitions=1",
                        "group.initial.rebalance.delay.ms=0"));
        String clusterId = Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString("telltale-cluster".getBytes(StandardCharsets.US_ASCII));
        try (Child format = run(directory, "kafka.tools.StorageTool", "format", "-t", clusterId, "-c", "" + settings)) {
            assertThat(format.awaitExit()).as(format::output).isZero();
        }
        return new KafkaBroker(run(directory, "kafka.Kafka", "" + settings), address);
    }

    @Override
    public void close() {
        child.close();
    }

    private static Child run(Path directory, String... mainAndArguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Jdk.current().java().toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Xmx512m",
                "-cp",
                TestLibraries.joined("org.apache.kafka:kafka_2.13:4.4.0")));
        command.addAll(List.of(mainAndArguments));
        return Child.start(new ProcessBuilder(command).directory(directory.toFile()), directory);
    }
}
