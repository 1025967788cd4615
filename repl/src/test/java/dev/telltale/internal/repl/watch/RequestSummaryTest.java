package dev.telltale.internal.repl.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.repl.Run;
import dev.telltale.internal.repl.ShopRecordingFixture;
import dev.telltale.internal.repl.Tape;
import dev.telltale.internal.repl.command.LineSplitter;
import dev.telltale.internal.repl.view.ResultView;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A failed request of an application with long names, in {@code tree}, {@code doctor} and {@code code}. */
class RequestSummaryTest extends ShopRecordingFixture {
    private static final String SHOW = "com.acme.web.OwnerController.show";

    @BeforeEach
    void recordFailures() throws IOException {
        Map<String, Object> failure = ResultView.object(
                "kind",
                "java.lang.IllegalStateException",
                "reason",
                "no owner",
                "stacktrace",
                List.of(
                        "org.hibernate.A.a(A.java:1)",
                        "org.hibernate.B.b(B.java:2)",
                        "org.hibernate.C.c(C.java:3)",
                        "org.hibernate.D.d(D.java:4)",
                        SHOW + "(OwnerController.java:3)",
                        "Caused by: java.io.IOException: disk",
                        "java.io.File.open(File.java:9)"));
        Tape tape = new Tape("clinic");
        for (int i = 0; i < 3; i++) {
            long root = tape.span(
                    "http.server.request", 0, 200L * i, 100, Map.of("method", "GET", "route", "/owners/{id}"));
            long show = tape.span(SHOW, root, 200L * i, 90, failure);
            tape.span("jdbc.query", show, 200L * i, 40, Map.of("sql", "select a from owners", "rows", 1));
            tape.span("jdbc.query", show, 200L * i + 40, 20, Map.of("sql", "select b from pets", "rows", 4));
        }
        tape.tick(2_000);
        use(tape);
        Files.writeString(
                directory.resolve("OwnerController.java"),
                "package com.acme.web;\nclass OwnerController {\n\towners.load(\"\u001b\");\n}");
    }

    @Test
    void aTreeNamesRoutesAndStatementsAndSumsThemUp() throws Exception {
        assertThat(run("tree", "OwnerController.show", "--count", "1").out())
                .contains(
                        "GET /owners/{id}",
                        " OwnerController.show failed",
                        "40%  select a from owners",
                        "2 (2 distinct), 60.0ms added up, 5 rows");
        assertThat(run("tree", "--count", "1", "--json").out())
                .contains("\"name\":\"" + SHOW + "\"", "\"name\":\"jdbc.query\"");
        assertThat(run("flame").out()).contains("[GET /owners/{id}", "select b from pets");
        assertThat(run("flame", "--json").out()).containsOnlyOnce("\"name\":\"jdbc.query\"");
    }

    @Test
    void doctorShowsTheLineAndItsSuggestionPrintsTheStackTrace() throws Exception {
        String findings = run("doctor", "--source-path", directory.toString()).out();
        assertThat(findings)
                .contains("error-rate  OwnerController.show", "owners.load(\"\\u001b\");", "Read the stack trace");

        String suggested = findings.substring(findings.indexOf("See: "))
                .split("\\R\\R", 2)[0]
                .replaceAll("\\R", " ");

        Run next = Run.of(
                directory,
                LineSplitter.arguments(suggested.replace("See: ", "")).toArray(String[]::new));
        assertThat(next.out())
                .as(suggested + next.err())
                .containsSubsequence(
                        "IllegalStateException: no owner",
                        "... 2 frames in org.hibernate",
                        "at " + SHOW + "(OwnerController.java:3)",
                        "Caused by IOException: disk");
    }

    @Test
    void codeFindsAFrameByItsShortFormOrSaysWhatIsMissing() throws Exception {
        assertThat(run("code", "OwnerController.show", "--source-path", directory.toString())
                        .out())
                .containsPattern("> 3 . +owners.load");
        assertThat(run("code", "OwnerController.java:3").err()).contains("was not found", "--source-path");
        assertThat(run("code", "OwnerController.java:99", "--source-path", directory.toString())
                        .err())
                .contains("has no line 99");
        assertThat(run("code", "Other.java:3").err()).contains("has been seen");
        assertThat(run("doctor", "--source-path", directory.resolve("gone").toString())
                        .err())
                .contains("does not exist");
    }
}
