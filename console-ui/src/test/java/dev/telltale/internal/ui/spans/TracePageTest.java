package dev.telltale.internal.ui.spans;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.protocol.sample.Activity;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TracePageTest extends SpansTest {
    private static final String LINES = "select l.id, l.sku, l.price, l.amount from lines l where l.order_id = ";

    @TempDir
    Path sourceRoot;

    @Test
    void aRequestOpensOnItsRepeatedQueryAndLeadsToItsTimeCallsLogsAndCode() throws Exception {
        Files.writeString(sourceRoot.resolve("Orders.java"), "package com.acme;\nclass Orders {\n  db.query(id);\n}\n");
        sources.addToSourcePath(sourceRoot);
        long root = script.begin(0, "http.server.request", 0, "method", "GET", "route", "/orders");
        for (int i = 0; i < 12; i++) {
            long query = script.begin(root, "jdbc.query", 5L * i, "sql", LINES + i, "rows", 2);
            script.calledFrom(query, 5L * i, "com.acme.Orders.lines:3");
            script.end(query, root, "jdbc.query", 5L * i, 5L * i + 5);
        }
        script.span(root, "http.client.request", 60, 90, "method", "GET", "url", "http://tax/rates/7", "status", 200);
        for (int i = 0; i < 5_000; i++) {
            script.event(root, "log.record", 91, "level", "DEBUG", "logger", "com.acme.Orders", "message", "line " + i);
        }
        script.event(
                root,
                "log.record",
                92,
                "level",
                "WARN",
                "logger",
                "com.acme.Orders",
                "message",
                "low \u001b[31m_stock");
        script.end(root, 0, "http.server.request", 0, 100);
        arrive(5_000);

        shows("#page-queries", "12", "60.0 ms", "24");
        shows("#page-detail", "Orders.java:3", "  db.query(id);", "Open in editor");
        eventually(() -> assertThat(texts("#page-detail"))
                .anyMatch(text -> text.contains("\nfrom lines l\nwhere l.order_id = ")));

        clickOn("#spans-show-time");
        shows("#page-time", "60%", "30%", "10%", "in GET /orders itself");

        clickOn("#spans-show-calls");
        shows("#page-detail", "GET http://tax/rates/7");
        clickOn("Show in graph");
        detailsShow("GET http://tax/rates/*", "http.client.request");

        clickOn("Logs 5,001");
        shows("#page-logs", "line 0");
        clickOn("Only warnings and errors");
        shows("#page-detail", "low \\u001b[31m_stock");
    }

    @Test
    void mergedTracesAreKeptApartByRouteAndAMissingFileIsExplained() {
        for (String route : List.of("/a", "/a", "/b")) {
            long root = script.begin(0, "http.server.request", 0, "method", "GET", "route", route);
            script.sample(root, 1, 1, Activity.SLEEP, "com.acme.Orders.lines:3");
            script.end(root, 0, "http.server.request", 0, 10);
        }
        arrive(5_000);
        shows("#page-detail", "The source of com/acme/Orders.java was not found.", "Choose its folder\u2026");

        clickOn("#spans-show-merged");

        detailsShow("GET /a", "2");
        assertThat(workspace.model().merged().children()).singleElement().returns(3L, MergedTree.Node::count);
    }

    private void shows(String selector, String... expected) {
        eventually(() -> assertThat(texts(selector)).contains(expected));
    }
}
