package dev.telltale.internal.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.Declaration;
import dev.telltale.internal.protocol.index.Declaration.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexTest {
    private Project project;

    @BeforeEach
    void create(@TempDir Path directory) throws IOException {
        project = new Project(directory);
    }

    @Test
    void repeatedDeclarationsKeepTheirDescriptionsAndTypes() throws Exception {
        project.write("a.Prices", """
                @Emits(value = "shop.hit", description = "Größe \\"known\\"",
                        measurements = @Emits.Field(name = "bytes", type = long.class, description = "Size"),
                        metadata = {@Emits.Field(name = "keys", type = String[].class), @Emits.Field(name = "any")})
                @Emits(value = "shop.query", span = true)
                class Prices {}""").compile("-encoding", "UTF-8");

        assertThat(project.declarations())
                .containsExactly(
                        new Declaration(
                                "shop.hit",
                                false,
                                false,
                                "Größe \"known\"",
                                List.of(new Field("bytes", "long", "Size")),
                                List.of(new Field("keys", "String[]", ""), new Field("any", "", "")),
                                List.of()),
                        new Declaration("shop.query", true, false, "", List.of(), List.of(), List.of()));
    }

    @Test
    void tracedMethodIsDescribedByItsSignatureAndJavadoc() throws Exception {
        project.write("a.Cart", """
                class Cart {
                    /**
                     * Adds {@code count}
                     * items. It never blocks.
                     *
                     * @param items what to add
                     * @return the new size
                     */
                    @Traced(result = true, arguments = "items")
                    java.util.concurrent.CompletableFuture<Long> addAll(Map<String, List<Cart>> items, int count) { return null; }
                }""").compile();

        assertThat(project.declarations())
                .containsExactly(new Declaration(
                        "cart.add_all",
                        true,
                        true,
                        "Adds count items",
                        List.of(),
                        List.of(new Field("items", "Map<String,List<Cart>>", "what to add")),
                        List.of(new Field("result", "Long", "the new size"))));
    }

    @Test
    void classCompiledAloneKeepsThePrefixAndTheEntriesOfOthers() throws Exception {
        project.write("a.package-info", "@Traced.Defaults(prefix = \"shop\")")
                .write("a.b.One", "class One { @Traced void first() {} }")
                .compile();

        project.write("a.c.Two", "class Two { @Traced void second() {} }").compile();

        assertThat(project.names()).containsExactly("shop.one.first", "shop.two.second");
    }

    @Test
    void removedAnnotationsAndClassesLeaveTheIndex() throws Exception {
        project.write("a.One", "class One { @Traced void m() {} static class In { @Traced void m() {} } }")
                .write("a.Two", "@Emits(\"two\") class Two {}")
                .write("a.Kept", "@Emits(\"kept\") class Kept {}")
                .compile();
        assertThat(project.names()).containsExactly("kept", "one.m", "in.m", "two");

        project.write("a.One", "class One {}").compile();
        Files.delete(project.classes.resolve("a/Two.class"));

        assertThat(project.names()).containsExactly("kept");
    }

    @Test
    void chosenPackageCoversItselfAndThoseBelow() throws Exception {
        project.write("a.package-info", "@Emits(\"top\")")
                .write("a.b.Below", "@Emits(\"below\") class Below {}")
                .write("ab.Beside", "@Emits(\"beside\") class Beside {}")
                .compile();

        assertThat(project.index("a")).extracting(ClassIndex::source).containsExactly("a.b.Below", "a");
    }
}
