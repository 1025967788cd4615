package dev.telltale.internal.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DocsIT {
    private static final Path README = Checkout.ROOT.resolve("README.md");

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        for (Path page : Stream.concat(Stream.of(README, Checkout.ROOT.resolve("CONTRIBUTING.md")), pages().stream())
                .toList()) {
            Pattern.compile("]\\(([\\w./-]+)[#)]")
                    .matcher(Files.readString(page))
                    .results()
                    .forEach(link -> assertThat(page.resolveSibling(link.group(1)))
                            .as("a link in %s", page)
                            .exists());
        }
    }

    @Test
    void theReadmeListsEveryPageAndNamesThisVersion() throws IOException {
        assertThat(Files.readString(README))
                .contains(pages().stream()
                        .map(page -> "(docs/" + page.getFileName() + ")")
                        .toList())
                .contains("<version>" + Checkout.VERSION + "</version>");
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> pages = Files.list(Checkout.ROOT.resolve("docs"))) {
            return pages.toList();
        }
    }
}
