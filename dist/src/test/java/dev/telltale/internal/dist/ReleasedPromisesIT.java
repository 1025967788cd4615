package dev.telltale.internal.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.telltale.internal.testing.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** PromisesIT checks the product against today's promises.txt. This checks today's list against the released one. */
class ReleasedPromisesIT {
    private static final String PROMISES = "probe/agent/src/test/resources/dev/telltale/internal/agent/promises.txt";
    private static final String SAMPLE = """
            [commands]
            tail [PATTERN] --for= -c|--count= alias:t
            [json]
            ps -> pid name
            [statuses]
            detach nobody -> 1
            """;

    @Test
    void todaysListOnlyAddsToTheReleasedOne() throws IOException {
        Optional<Path> file = Release.file(PROMISES);
        assumeTrue(file.isPresent(), "It needs the released commit, which .ci/run unpacks");
        PromiseList released = PromiseList.parse(Files.readString(file.get()));

        assertThat(released.rows()).isNotEmpty();
        assertThat(released.brokenBy(PromiseList.parse(Files.readString(Checkout.ROOT.resolve(PROMISES)))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            tail;      follow;         [commands] tail is gone
            --for=;    --for;          [commands] tail lost --for=
            -c|--;     --;             [commands] tail lost -c=
            alias:t;   alias:f;        [commands] tail lost alias:t
            [PATTERN]; PATTERN;        [commands] tail no longer takes [[PATTERN]]
            pid name;  pid program;    [json] ps lost name
            -> 1;      -> 2;           [statuses] detach nobody lost 1
            """)
    void aRemovalOrRenameIsABreak(String before, String after, String expected) {
        assertThat(PromiseList.parse(SAMPLE).brokenBy(PromiseList.parse(SAMPLE.replace(before, after))))
                .containsExactly(expected);
    }

    @Test
    void additionsAreNoBreak() {
        String later = SAMPLE.replace("[PATTERN] --for=", "[NAME...] --all -f|--for=")
                .replace("pid name", "pid java name\nlevel -> level");

        assertThat(PromiseList.parse(SAMPLE).brokenBy(PromiseList.parse(later))).isEmpty();
    }
}
