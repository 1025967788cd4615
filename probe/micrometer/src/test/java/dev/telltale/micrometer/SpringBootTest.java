package dev.telltale.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import dev.telltale.micrometer.shop.ShopApplication;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real applications and real requests. {@code -Dspring-boot.version} chooses the version of Boot. */
class SpringBootTest {
    private static final String TRACE = "0af7651916cd43dd8448eb211c80319c";
    private static final Pattern ACTUATOR_JARS =
            Pattern.compile(".*(actuator|spring-boot-(starter-)?micrometer|spring-boot-health).*");

    @TempDir
    Path directory;

    @Test
    void withActuatorOnePropertyOpensTheSocketAndRequestsAreSpans() throws Exception {
        try (Child shop =
                start(true, "--telltale.listen=true", "--spring.application.name=tea-shop", "--telltale.mask=iban")) {
            String ready = shop.awaitLine("port=");

            assertThat(ready).contains("registries=observationRegistry name=tea-shop");
            assertThat(socket(shop)).exists();
            assertThat(assertRequestsAreSpans(shop, ready)).contains("\"iban\":\"<masked>\"");
        }
    }

    @Test
    void withoutActuatorRequestsAreStillSpans() throws Exception {
        try (Child shop = start(false, "--telltale.listen=true", "--spring.main.lazy-initialization=true")) {
            String ready = shop.awaitLine("port=");

            assertThat(ready).contains("registries=telltaleObservationRegistry ");
            assertThat(socket(shop)).exists();
            assertRequestsAreSpans(shop, ready);
        }
    }

    @Test
    void withoutThePropertyThereIsNoSocketAndNoNewRegistryAndAnUnreadableSettingIsIgnored() throws Exception {
        try (Child shop = start(false, "--spring.main.web-application-type=none", "--telltale.name=${absent}")) {
            shop.awaitLine("The property telltale.name is ignored");
            assertThat(shop.awaitLine("port=")).contains("registries= ");
            assertThat(directory.resolve("sockets")).doesNotExist();
        }
    }

    @Test
    void aMistypedValueIsReportedAndTheApplicationStarts() throws Exception {
        try (Child shop = start(false, "--telltale.listen=ture", "--spring.main.web-application-type=none")) {
            shop.awaitLine("telltale.listen is \"ture\". Set it to true, false or wait.");
            shop.awaitLine("port=");
            assertThat(directory.resolve("sockets")).doesNotExist();
        }
    }

    @Test
    void waitHoldsStartUpForAConsole() throws Exception {
        try (Child shop = start(false, "--telltale.listen=wait", "--spring.main.web-application-type=none")) {
            shop.awaitLine("waiting for a console");
            assertThat(socket(shop)).exists();
            assertThat(shop.output()).doesNotContain("Started ShopApplication");
        }
    }

    /** Returns the line of the application's own span. */
    private static String assertRequestsAreSpans(Child shop, String ready) throws Exception {
        assertThat(ready).contains("boot=" + System.getProperty("expected.version", ""));
        String port = after("port=", ready);
        assertThat(get(port, "/orders/7").body()).isEqualTo("order 7");
        String query = shop.awaitLine("shop.db.query.stop");
        String request = shop.awaitLine("http.server.requests.stop");
        assertThat(request)
                .contains("\"uri\":\"/orders/{id}\"", "\"status\":\"200\"", "\"operation\":\"http get /orders/{id}\"")
                .endsWith("parent=1 " + TRACE);
        assertThat(query).endsWith("parent=" + after("span=", request) + " " + TRACE);

        assertThat(get(port, "/broken").statusCode()).isEqualTo(500);
        assertThat(shop.awaitLine("http.server.requests."))
                .startsWith("http.server.requests.exception")
                .contains("\"uri\":\"/broken\"", "\"reason\":\"out of tea\"");
        assertThat(shop.output()).doesNotContain("BeanPostProcessor");
        return query;
    }

    private static String after(String label, String line) {
        return line.substring(line.lastIndexOf(label) + label.length()).split(" ")[0];
    }

    private static HttpResponse<String> get(String port, String path) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .header("traceparent", "00-" + TRACE + "-0000000000000001-01")
                .timeout(Child.PATIENCE)
                .build();
        return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    }

    private Path socket(Child shop) {
        return directory.resolve("sockets").resolve(shop.pid() + ".sock");
    }

    private Child start(boolean actuator, String... properties) throws IOException {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> actuator
                        || !ACTUATOR_JARS
                                .matcher(Path.of(entry).getFileName().toString())
                                .matches())
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(List.of(
                Jdk.current().java().toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + directory,
                "-cp",
                classPath,
                ShopApplication.class.getName(),
                "--server.address=127.0.0.1",
                "--server.port=0"));
        command.addAll(List.of(properties));
        return Child.start(new ProcessBuilder(command), directory.resolve("sockets"));
    }
}
