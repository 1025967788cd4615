package dev.telltale.internal.protocol;

import static dev.telltale.internal.protocol.SemanticConventions.attributes;
import static dev.telltale.internal.protocol.SemanticConventions.kind;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.SemanticConventions.SpanKind;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SemanticConventionsTest {
    @ParameterizedTest
    @CsvSource({
        "http.server.request,,SERVER",
        "http.server.requests,,SERVER",
        "http.client.request,,CLIENT",
        "jdbc.query,nonsense,CLIENT",
        "jdbc.connect,,CLIENT",
        "jdbc.commit,,CLIENT",
        "jdbc.rollback,,CLIENT",
        "redis.command,,CLIENT",
        "shop.order,,INTERNAL",
        "otel.send,producer,PRODUCER",
        "jdbc.query,internal,INTERNAL"
    })
    void theKindIsTheStatedOneOrElseFollowsFromTheName(String name, String stated, SpanKind expected) {
        assertThat(kind(name, stated)).isEqualTo(expected);
    }

    @Test
    void messagesHaveTheirSystemAndDestination() {
        assertThat(kind("kafka.send", null)).isEqualTo(SpanKind.PRODUCER);
        assertThat(kind("message.handle", null)).isEqualTo(SpanKind.CONSUMER);
        assertThat(attributes("message.handle", Map.of("system", "jms", "route", "orders"), false))
                .containsEntry("messaging.system", "jms")
                .containsEntry("messaging.destination.name", "orders");
        assertThat(attributes("kafka.process", Map.of("route", "a, b", "records", 3L), false))
                .containsEntry("messaging.batch.message_count", 3L)
                .doesNotContainKey("messaging.destination.name");
    }

    @Test
    void aTestHasItsNameAndResult() {
        assertThat(attributes("test.run", Map.of("route", "CartTest.adds", "outcome", "passed"), false))
                .isEqualTo(Map.of("test.case.name", "CartTest.adds", "test.case.result.status", "pass"));
    }

    @Test
    void aGrpcCallHasItsMethodCodeAndServer() {
        Map<String, Object> fields =
                Map.of("rpc", "shop.Cart/Add", "authority", "cart:9090", "code", "UNAVAILABLE", "kind", "GrpcError");

        assertThat(SemanticConventions.attributes("grpc.client.call", fields, true))
                .isEqualTo(Map.of(
                        "rpc.system.name", "grpc",
                        "rpc.method", "shop.Cart/Add",
                        "rpc.response.status_code", "UNAVAILABLE",
                        "error.type", "UNAVAILABLE",
                        "server.address", "cart",
                        "server.port", 9090L));
    }

    @Test
    void aServersFailedRequestHasItsRouteAndStatus() {
        assertThat(attributes(
                        "http.server.request",
                        Map.of(
                                "method",
                                "PURGE",
                                "path",
                                "/a/7",
                                "route",
                                "/a/{id}",
                                "status",
                                503L,
                                "kind",
                                "HttpError"),
                        true))
                .isEqualTo(Map.of(
                        "http.request.method",
                        "_OTHER",
                        "http.request.method_original",
                        "PURGE",
                        "url.path",
                        "/a/7",
                        "http.route",
                        "/a/{id}",
                        "http.response.status_code",
                        503L,
                        "error.type",
                        "503"));
    }

    @Test
    void springsPlaceholdersAreNotTakenForValues() {
        assertThat(attributes(
                        "http.server.requests", Map.of("method", "GET", "uri", "UNKNOWN", "status", "UNKNOWN"), false))
                .isEqualTo(Map.of("http.request.method", "GET"));
    }

    @ParameterizedTest
    @CsvSource({
        "https://tax.example/rates,tax.example,443",
        "http://tax_service,tax_service,80",
        "http://[::1]:8080/a b,::1,8080",
        "http://tax.example:81/@me,tax.example,81"
    })
    void aClientsUrlGivesTheServersAddressAndPort(String url, String address, long port) {
        assertThat(attributes("http.client.request", Map.of("url", url), false))
                .isEqualTo(Map.of("url.full", url, "server.address", address, "server.port", port));
    }

    @Test
    void databaseCallsHaveTheirSystemAndOperation() {
        assertThat(attributes(
                        "jdbc.query",
                        Map.of("sql", "delete from t", "batch", 3L, "kind", "java.sql.SQLException"),
                        true))
                .isEqualTo(Map.of(
                        "db.system.name",
                        "other_sql",
                        "db.query.text",
                        "delete from t",
                        "db.operation.batch.size",
                        3L,
                        "error.type",
                        "java.sql.SQLException"));
        assertThat(attributes("jdbc.rollback", Map.of(), false)).containsEntry("db.operation.name", "ROLLBACK");
        assertThat(attributes("redis.command", Map.of("command", "GET"), false))
                .isEqualTo(Map.of("db.system.name", "redis", "db.operation.name", "GET"));
    }

    @Test
    void aSpansOwnFieldIsNeverReplaced() {
        assertThat(attributes("jdbc.query", Map.of("db.system.name", "postgresql", "error.type", "40001"), true))
                .isEmpty();
    }
}
