package dev.telltale.internal.repl.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineSplitterTest {
    @ParameterizedTest
    @CsvSource(delimiter = '→', quoteCharacter = '`', textBlock = """
            tail  a.b   # why                           → tail|a.b
            trace Cart#total                            → trace|Cart#total
            source "my file.txt"                        → source|my file.txt
            source C:\\temp\\new.txt                    → source|C:\\temp\\new.txt
            tail --where 'a > 1' a.b                    → tail|--where|a > 1|a.b
            tail --where “a > 1”                        → tail|--where|a > 1
            tail --where sql ~ "a --b" --count 1        → tail|--where|sql ~ "a --b"|--count|1
            tail --where a > -1 and b = x.y             → tail|--where|a > -1 and b = x.y
            tail --where a > 1 shop.**                  → tail|--where|a > 1|shop.**
            tail --where a = two words                  → tail|--where|a = two words
            """)
    void splitsAsAShellWouldButAFilterNeedsNoQuotes(String line, String words) throws UsageException {
        assertThat(LineSplitter.arguments(line)).containsExactly(words.split("\\|"));
    }

    @Test
    void aTildeIsTheHomeDirectoryUnlessItIsQuotedOrInAFilter() throws UsageException {
        assertThat(LineSplitter.arguments("connect ~/a.telltale '~/b' --where path ~/c"))
                .containsExactly(
                        "connect", System.getProperty("user.home") + "/a.telltale", "~/b", "--where", "path ~/c");
    }

    @Test
    void anOpenQuoteIsAnError() {
        assertThatThrownBy(() -> LineSplitter.arguments("tail 'a b")).hasMessageContaining("not closed in 'a b");
    }
}
