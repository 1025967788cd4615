package dev.telltale.internal.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Jdk;
import dev.telltale.internal.weaver.annotation.PurgePolicy;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The processor with Eclipse's compiler, and beside Lombok. */
class OtherToolsTest {
    @TempDir
    Path directory;

    @Test
    void eclipseCompilesAClassWithNoAnnotations() throws Exception {
        Project project = new Project(directory).write("a.B", "class B {}");

        assertThat(project.compileWithEclipse()).isEmpty();
        assertThat(project.classFile("a.B")).isNotEmpty();
    }

    @Test
    void eclipseAndJavacWriteTheSameIndex() throws Exception {
        Project javac = sample(directory.resolve("javac")).compile();
        Project eclipse = sample(directory.resolve("eclipse"));

        assertThat(eclipse.compileWithEclipse()).isEmpty();

        assertThat(eclipse.index("")).isEqualTo(javac.index(""));
        assertThat(eclipse.names()).contains("shop.till.pay", "shop.hit", "shop.line.total", "shop.late");
        assertThat(eclipse.weave(PurgePolicy.NOTHING).mistakes()).isEmpty();
    }

    @Test
    void eclipseUpdatesTheIndexInAnIncrementalBuild() throws Exception {
        Project project = sample(directory);
        project.compileWithEclipse();

        project.write("a.b.Till", "class Till {}").write("a.b.Added", "class Added { @Traced void m() {} }");

        assertThat(project.compileWithEclipse()).isEmpty();
        assertThat(project.names()).containsExactlyInAnyOrder("shop.added.m", "shop.late");
    }

    @Test
    void eclipseReportsMistakes() throws Exception {
        Project project = new Project(directory).write("a.A", """
                class A {
                    record Blank() implements Predicate<String> { public boolean test(String text) { return true; } }
                    @Traced(arguments = "cart") void m(int id) {}
                    @Traced(when = Blank.class) int n() { return 0; }
                }""");

        assertThat(project.compileWithEclipse())
                .contains(
                        "A.java (at line 3)", "has no parameter \"cart\"", "Blank takes String, but the result is int");
    }

    @Test
    void tracedClassLeavesOutWhatLombokGenerates() throws Exception {
        Project project = new Project(directory).write("a.Cart", """
                @Traced @lombok.Data @lombok.Builder class Cart {
                    private int items;
                    int total() { return getItems() * 2; }
                    public static void main(String[] arguments) {
                        Telltale.attach("print", "**.stop", event -> System.out.println(event.name()));
                        Cart cart = Cart.builder().items(1).build();
                        cart.setItems(cart.hashCode() + cart.toString().length());
                        cart.total();
                    }
                }""");

        project.compileWithLombok();
        project.weave(PurgePolicy.NOTHING);

        assertThat(project.names()).containsExactlyInAnyOrder("cart.total", "cart.main");
        assertThat(project.run(Jdk.current(), "a.Cart")).containsExactly("cart.total.stop");
    }

    private static Project sample(Path root) throws IOException {
        return new Project(root)
                .write("a.package-info", "@Traced.Defaults(prefix = \"shop\") @Emits(\"shop.late\")")
                .write("a.b.Till", """
                @Emits(value = "shop.hit", measurements = @Emits.Field(name = "bytes", type = long.class),
                        metadata = {@Emits.Field(name = "keys", type = String[].class), @Emits.Field(name = "any")})
                @Emits(value = "shop.query", span = true)
                class Till<T extends Number> {
                    @Decorator(Pass.class) @Retention(RetentionPolicy.RUNTIME) @interface Admin {}
                    record Pass() implements Advice<Admin> { public Object around(Call<Admin> call) { return null; } }
                    static class Any implements Predicate<Object> { public boolean test(Object result) { return true; } }
                    @Traced record Line(int cents) { int total() { return cents; } }
                    @Traced enum Coin { PENNY; int cents() { return 1; } }

                    /**
                     * Takes a payment.
                     * @param cart what is bought
                     * @return the receipt
                     */
                    @Traced(result = true, when = Any.class, level = System.Logger.Level.DEBUG, arguments = {"cart", "tip"})
                    java.util.concurrent.CompletableFuture<List<String>> pay(Map<String, int[]> cart, T tip, String... notes) {
                        return null;
                    }

                    @Admin @Memoize("shop.price") int price(Map.Entry<String, T> item) { return 1; }
                }""");
    }
}
