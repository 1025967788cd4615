package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.telltale.Telltale;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.Main;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The real command line, on the shop's fat jar. */
class ShopIT {
    private static final Path JAR = Path.of(System.getProperty("shop.jar"));

    private final HttpClient http = HttpClient.newHttpClient();

    @TempDir
    Path directory;

    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void instrumentThenTreeShowsRequestsWithTheirControllerRepositoryAndSql(Jdk jdk) throws Exception {
        // Other shops may be running on this machine.
        String name = "shop-" + UUID.randomUUID();
        Path jar = Files.copy(JAR, directory.resolve(name + ".jar"));
        try (Child shop = Child.start(new ProcessBuilder(java(jdk, jar)), sockets())) {
            String address = awaitOpen(shop);
            try (Child console = telltale("-t", name)) {
                console.send("instrument");
                console.send("tree http.server.request --count 3 --json");
                console.awaitLine("spring");
                // Nothing says when tree has begun to watch, so a request that it has missed is sent again.
                await().atMost(Child.PATIENCE).until(() -> {
                    send("POST", address + "/orders?products=1,2");
                    return console.output().contains("\"children\"");
                });
                console.send("trace Checkout#place --args --count 2 --json");
                await().atMost(Child.PATIENCE).until(() -> {
                    send("POST", address + "/orders?products=1,2");
                    return console.output().contains("Matched 1 method");
                });

                send("POST", address + "/orders?products=2");
                send("POST", address + "/orders?products=1");
                console.send("agent stop");
                console.awaitLine("every class is restored");

                List<Message> trees = objects(console.output());
                assertThat(trees.get(0).object("metadata").fields())
                        .containsEntry("method", "POST")
                        .containsEntry("path", "/orders")
                        .containsEntry("status", 200L);
                assertThat(outline(trees.get(2)))
                        .matches("request\\(ShopController.order\\(Checkout.place\\(jdbc.connect "
                                + "(ProductRepository.findById\\(select\\) ){2}"
                                + "PurchaseRepository.save(\\(select\\))? insert"
                                // H2 commits again in setAutoCommit, which has a span if it takes a millisecond.
                                + "( jdbc.commit){1,2}\\)\\) json.write\\)");
                assertThat(trees.subList(3, trees.size()))
                        .anyMatch(tree -> tree.object("metadata").object("args").has("productIds"));
            }
            // This controller method is first bound after its class was woven and restored.
            assertThat(send("GET", address + "/products/1")).contains("Kettle");
            assertThat(shop.output()).doesNotContain("Exception");
        }
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It ends the program with a signal")
    void runRecordsTheStartOfAFatJarThatHasTheLibrary() throws Exception {
        List<String> command = new ArrayList<>(List.of("run", "--trace", "ShopApplication#main", "--"));
        command.addAll(java(Jdk.current(), withLibrary()));
        try (Child run = telltale(command.toArray(String[]::new))) {
            awaitOpen(run);
            ProcessHandle shop = run.process().children().findFirst().orElseThrow();
            assertThat(run.output()).doesNotContain("did not start", "not recorded");
            try (Child classes = telltale("-t", "" + shop.pid(), "agent", "stop")) {
                classes.awaitLine("The socket is the program's own");
            }
            shop.destroy();
            assertThat(run.awaitExit()).isEqualTo(143);

            Path recording = sockets().resolve(shop.pid() + "-start.telltale");
            try (Child tree = telltale("-t", recording.toString(), "tree", "--json")) {
                assertThat(tree.awaitExit()).as(tree::output).isZero();
                assertThat(objects(tree.output()))
                        .map(ShopIT::outline)
                        .anyMatch(outline -> outline.matches(".*ProductRepository.saveAll\\(.*insert.*"));
            }
        }
    }

    private Path sockets() {
        return directory.resolve("sockets");
    }

    private Child telltale(String... arguments) throws IOException {
        List<String> options =
                List.of("-XX:TieredStopAtLevel=1", "-Dtelltale.agent=" + System.getProperty("telltale.agent"));
        return Child.java(Jdk.current(), sockets(), options, Main.class, arguments);
    }

    private static List<String> java(Jdk jdk, Path jar) {
        return List.of(
                jdk.java().toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-jar",
                jar.toString(),
                "--server.port=0");
    }

    private static String awaitOpen(Child shop) throws InterruptedException {
        String port = shop.awaitLine("Tomcat started on port").replaceFirst(".*on port (\\d+).*", "$1");
        shop.awaitLine("The shop is open");
        return "http://127.0.0.1:" + port;
    }

    private String send(String method, String address) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(address))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        return http.send(request, BodyHandlers.ofString()).body();
    }

    private static List<Message> objects(String output) throws IOException {
        List<Message> objects = new ArrayList<>();
        for (String line : output.lines().filter(line -> line.startsWith("{")).toList()) {
            objects.add(Message.parse(line));
        }
        return objects;
    }

    /** A query is shown as its first word. */
    private static String outline(Message span) {
        String name = span.text("name").equals("jdbc.query")
                ? span.object("metadata").text("sql").split(" ")[0]
                : span.text("name").replaceFirst("com.example.shop.|http.server.", "");
        List<Message> children = span.objects("children");
        return children.isEmpty()
                ? name
                : children.stream().map(ShopIT::outline).collect(Collectors.joining(" ", name + "(", ")"));
    }

    /** The shop's jar with the library among its own. Boot wants nested jars stored, not compressed. */
    private Path withLibrary() throws Exception {
        Path library = Path.of(Telltale.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Path jar = directory.resolve("with-library.jar");
        try (ZipFile original = new ZipFile(JAR.toFile());
                ZipOutputStream copy = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (ZipEntry entry : Collections.list(original.entries())) {
                try (InputStream bytes = original.getInputStream(entry)) {
                    store(copy, entry.getName(), bytes.readAllBytes());
                }
            }
            store(copy, "BOOT-INF/lib/" + library.getFileName(), Files.readAllBytes(library));
        }
        return jar;
    }

    private static void store(ZipOutputStream jar, String name, byte[] bytes) throws IOException {
        CRC32 checksum = new CRC32();
        checksum.update(bytes);
        ZipEntry entry = new ZipEntry(name);
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(bytes.length);
        entry.setCrc(checksum.getValue());
        jar.putNextEntry(entry);
        jar.write(bytes);
    }
}
