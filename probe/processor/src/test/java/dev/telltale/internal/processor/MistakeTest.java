package dev.telltale.internal.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.weaver.annotation.PurgePolicy;
import dev.telltale.internal.weaver.annotation.SourceLocator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakeTest {
    private Project project;

    @BeforeEach
    void create(@TempDir Path directory) throws IOException {
        project = new Project(directory);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            @Traced("shop..pay") void m() {}                     | it has an empty segment
            @Traced("shop pay") void m() {}                      | is not a valid name
            @Traced(service = "*") void m() {}                   | is not a valid name
            @Traced(oneShot = true) void stop() {}               | would be taken for part of a span
            @Traced(arguments = "cart") void m(int id) {}        | has no parameter "cart". Choose from: id.
            @Traced abstract void m();                           | abstract or native
            @Traced native void m();                             | abstract or native
            @Traced(result = true) void m() {}                   | is void
            @Traced(keep = Traced.Keep.LAST) void m() {}         | apply to a throttle group
            @Traced(throttle = "g", throttleMillis = 0) void m() {} | Give from 1 to
            @Traced(arguments = "x") class In { void m(int y) {} }  | No method of this class has a parameter "x"
            @Traced interface In { void m(); }                   | is not inherited
            @Memoize abstract int m();                           | @Memoize is on m, which is abstract
            @Mine A() {}                                         | A constructor cannot be decorated
            @Memoize void m() {}                                 | nothing to remember
            @Memoize(maxSize = 0) int m() { return 0; }          | Give 1 or more
            """)
    void processorAndWeaverEachReportItAtItsLine(String member, String message) throws Exception {
        assertThat(write(member).tryToCompile())
                .singleElement()
                .asString()
                .startsWith("a/A.java:3: ")
                .contains(message);

        assertWeaverReports(write(member).compile("-g", Project.UNPROCESSED), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            @Emits("a b") int field;                                                             | is not a valid name
            @Emits(value = "e", measurements = @Emits.Field(name = "n", type = String.class)) int f; | not a number
            @Emits(value = "e", metadata = {@Emits.Field(name = "n"), @Emits.Field(name = "n")}) int f; | repeated
            @Traced(when = Blank.class) int m() { return 0; }                                    | Blank takes String, but the result is int
            abstract static class P implements Predicate<Object> {} @Traced(when = P.class) int m() { return 0; } | P cannot be made
            @Traced(throttle = "g") void m() {} @Traced(throttle = "g", throttleMillis = 5) void n() {} | Make them agree
            @Decorator(Pass.class) @Retention(RetentionPolicy.RUNTIME) @interface Other {}       | Make it an Advice<Other>
            @Decorator(Any.class) @interface Brief {}                                            | @Retention(RetentionPolicy.RUNTIME)
            """)
    void processorReportsWhatNeedsTypes(String member, String message) throws Exception {
        assertThat(write(member).tryToCompile())
                .singleElement()
                .asString()
                .startsWith("a/A.java:3: ")
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            -g        | @Traced(locals = "sun") int m() { int sum = 1; return sum; }       | no local variable "sun". Choose from: sum.
            -g        | @Traced(locals = "i") void m() { for (int i = 0; i < 2; i++) {} }  | out of scope wherever m returns
            -g:none   | @Traced(locals = "sum") int m() { int sum = 1; return sum; }       | Compile it with javac -g
            -g        | @Traced(locals = "sum") @Mine int m() { int sum = 1; return sum; } | Put it below the decorators
            -g        | @Traced(locals = "sun") class In { void m() {} }                   | No method of this class has a local
            """)
    void weaverReportsWhatNeedsTheBody(String debug, String member, String message) throws Exception {
        assertWeaverReports(write(member).compile(debug), message);
    }

    @Test
    void oneMistakeLeavesEveryClassAsItWas() throws Exception {
        project.write("a.Good", "class Good { @Traced void m() {} }").compile();
        Files.writeString(project.classes.resolve("a/Junk.class"), "junk");
        byte[] before = project.classFile("a.Good");

        assertThat(project.weave(PurgePolicy.NOTHING).mistakes())
                .singleElement()
                .hasToString("a/Junk.class: It cannot be woven: it is not a class file.");
        assertThat(project.classFile("a.Good")).isEqualTo(before);
    }

    private Project write(String member) throws IOException {
        return project.write("a.A", "\nabstract class A {\n" + member + """

                    record Blank() implements Predicate<String> { public boolean test(String text) { return true; } }
                    @Decorator(Pass.class) @Retention(RetentionPolicy.RUNTIME) @interface Mine {}
                    record Pass() implements Advice<Mine> { public Object around(Call<Mine> call) { return null; } }
                    record Any() implements Advice<Annotation> { public Object around(Call<Annotation> c) { return null; } }
                }""");
    }

    private static void assertWeaverReports(Project compiled, String message) throws IOException {
        assertThat(compiled.weave(PurgePolicy.NOTHING).mistakes())
                .map(mistake ->
                        SourceLocator.locate(mistake, List.of(compiled.sources)).toString())
                .singleElement()
                .asString()
                .startsWith(compiled.sources.resolve("a/A.java") + ":3: ")
                .contains(message);
    }
}
