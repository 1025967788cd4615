package dev.telltale.internal.processor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Jdk;
import dev.telltale.internal.weaver.annotation.DirectoryWeaver;
import dev.telltale.internal.weaver.annotation.LoadTimeWeaver;
import dev.telltale.internal.weaver.annotation.PurgePolicy;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The processor, the weaver and the probe together. */
class BuildTest {
    private static final String LEVELS = """
            class Levels {
                record Any() implements Predicate<Object> { public boolean test(Object result) { return true; } }
                @Traced(level = System.Logger.Level.DEBUG) int quiet() { return 1; }
                @Traced int usual() { return 2; }
                @Traced(when = Any.class) int conditional() { return 3; }
            }""";
    private static final String PRINT_UNWOVEN = """
            class Main {
                public static void main(String[] arguments) throws Exception {
                    Telltale.events();
                    Supplier<?> topic = dev.telltale.internal.extension.Extensions.topics().get("unwoven");
                    topic.get();
                    for (Thread thread : Thread.getAllStackTraces().keySet()) {
                        if (thread.getName().equals("telltale-discovery")) thread.join();
                    }
                    for (Object entry : (List<?>) topic.get()) System.out.println(new TreeMap<>((Map<?, ?>) entry));
                }
            }""";

    private Project project;

    @BeforeEach
    void create(@TempDir Path directory) throws IOException {
        project = new Project(directory);
    }

    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void plainJavacBuildListsNamesBeforeLoadingAndThenEmitsThoseNames(Jdk jdk) throws Exception {
        project.write("a.package-info", "@Traced.Defaults(prefix = \"shop\", mapMetadata = a.Main.Tag.class)")
                .write("a.b.Till", """
                        public class Till {
                            static { System.out.println("loaded"); }
                            /** Takes money. */
                            @Traced(oneShot = true) public static <T extends Number> void pay(T cents, Map.Entry<?, ?>[] more) {}
                            @Traced(oneShot = true, level = System.Logger.Level.DEBUG) public static void count() {}
                        }""")
                .write("a.Main", """
                        class Main {
                            record Tag() implements UnaryOperator<Map<String, Object>> {
                                public Map<String, Object> apply(Map<String, Object> all) { all.put("app", 1); return all; }
                            }
                            public static void main(String[] arguments) {
                                Telltale.events().stream().filter(event -> event.name().startsWith("shop.")).forEach(event ->
                                        System.out.println(event.name() + " " + event.source() + " " + event.description()));
                                Telltale.attach("all", "shop.**", event -> System.out.println(event.name() + event.metadata()));
                                a.b.Till.pay(5, null);
                                a.b.Till.count();
                            }
                        }""")
                .compile("-g:none");

        assertThat(project.weave(PurgePolicy.NOTHING).warnings()).isEmpty();

        assertThat(project.run(jdk, "-Dtelltale.level=info", "a.Main"))
                .containsExactly(
                        "shop.till.count a.b.Till ",
                        "shop.till.pay a.b.Till Takes money",
                        "loaded",
                        "shop.till.pay{cents=5, more=null, app=1}");
    }

    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void stackOverflowAsTheFirstFailureReachesTheCallerAndBreaksNothing(Jdk jdk) throws Exception {
        project.write("a.Main", """
                class Main {
                    @Traced("deep") static int deep(int n) { return deep(n + 1) + 1; }
                    @Traced("later") static void later() { throw new IllegalStateException("plain"); }
                    public static void main(String[] arguments) {
                        Telltale.attach("deep", "deep.stop", event -> {});
                        Telltale.attach("later", "later.exception", event -> System.out.println(event.metadata("reason")));
                        try { deep(0); } catch (StackOverflowError e) { System.out.println("overflow"); }
                        try { later(); } catch (IllegalStateException e) { System.out.println(Telltale.currentSpan().traceparent()); }
                    }
                }""").compile().weave(PurgePolicy.NOTHING);

        assertThat(project.run(jdk, "a.Main")).containsSubsequence("overflow", "plain", "Optional.empty");
    }

    @Test
    void weavingTwiceChangesNothing() throws Exception {
        project.write("a.Twice", "class Twice { @Traced @Memoize int m() { return 1; } }")
                .compile();
        byte[] compiled = project.classFile("a.Twice");
        assertThat(project.weave(PurgePolicy.NOTHING).summary()).isEqualTo("Wove 1 class.");
        byte[] woven = project.classFile("a.Twice");

        assertThat(project.weave(PurgePolicy.NOTHING).summary()).isEqualTo("Wove 0 classes; 1 already woven.");
        DirectoryWeaver.weave(project.classes, List.of(), PurgePolicy.NOTHING, null);

        assertThat(project.classFile("a.Twice")).isEqualTo(woven).isNotEqualTo(compiled);
        assertThat(atLoad("a.Twice")).isNull();
    }

    @Test
    void levelAndStrictModeChooseWhatIsWovenAndListed() throws Exception {
        project.write("a.Levels", LEVELS).compile();

        project.weave(PurgePolicy.of("info", false));
        assertThat(project.names()).containsExactly("levels.usual", "levels.conditional");
        assertThat(new String(project.classFile("a.Levels"), ISO_8859_1))
                .contains("levels.usual")
                .doesNotContain("levels.quiet");

        project.weave(PurgePolicy.of("all", true));
        assertThat(project.names()).containsExactly("levels.conditional");

        project.weave(PurgePolicy.NOTHING);
        assertThat(project.names()).hasSize(3);
    }

    @Test
    void purgedClassIsTheOriginalEvenAfterAWovenBuildAndUnderTheAgent() throws Exception {
        project.write("a.Levels", LEVELS).compile();
        byte[] compiled = project.classFile("a.Levels");
        assertThat(atLoad("a.Levels")).isNotNull();
        project.weave(PurgePolicy.NOTHING);

        project.weave(PurgePolicy.of("off", false));

        assertThat(project.classFile("a.Levels")).isEqualTo(compiled);
        assertThat(atLoad("a.Levels")).isNull();
    }

    @Test
    void decoratorsAreWovenWhenTracingIsOff() throws Exception {
        project.write("a.Kept", "class Kept { @Traced @Memoize int m() { return 1; } }")
                .compile();

        assertThat(project.weave(PurgePolicy.of("off", false)).summary())
                .isEqualTo("Wove 1 class; left out 1 traced name.");
    }

    @Test
    void classWithNoParameterNamesIsWovenWithAWarning() throws Exception {
        project.write("a.Bare", "class Bare { @Traced void m(int id) {} }").compile(Project.UNPROCESSED);

        assertThat(project.weave(PurgePolicy.NOTHING).warnings())
                .singleElement()
                .asString()
                .contains("arg0", "-parameters");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-g", Project.UNPROCESSED})
    void unwovenDecoratorIsWarnedOfOnceAtFirstUse(String option) throws Exception {
        project.write("a.Till", """
                class Till {
                    @Decorator(Deny.class) @Retention(RetentionPolicy.RUNTIME) @interface Admin {}
                    record Deny() implements Advice<Admin> { public Object around(Call<Admin> call) { return "denied"; } }
                    @Admin static String refund() { return "refunded"; }
                    public static void main(String[] arguments) {
                        Telltale.event("one").emit();
                        Telltale.event("two").emit();
                        System.out.println(refund());
                    }
                }""").compile(option);

        assertThat(project.run(Jdk.current(), "a.Till"))
                .endsWith("refunded")
                .filteredOn(line -> line.contains("never woven"))
                .singleElement()
                .asString()
                .contains("@Admin on a.Till#refund", "-javaagent");

        project.weave(PurgePolicy.NOTHING);
        assertThat(project.run(Jdk.current(), "a.Till")).containsExactly("denied");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-g", Project.UNPROCESSED})
    void annotationsThatWereNeverWovenAreReportedWithOrWithoutAnIndex(String option) throws Exception {
        project.write("a.Main", PRINT_UNWOVEN)
                .write("a.Levels", LEVELS)
                .write("a.Done", "class Done { @Memoize int m() { return 1; } }")
                .compile(option);
        project.weave(PurgePolicy.of("off", false));
        project.write("a.Late", """
                class Late {
                    @Decorator(Pass.class) @Retention(RetentionPolicy.RUNTIME) @interface Admin {}
                    record Pass() implements Advice<Admin> { public Object around(Call<Admin> call) { return null; } }
                    @Traced enum Mode { ON; void flip() {} }
                    @Admin void delete() {}
                    @Traced void pay() {}
                    @Traced(enabled = false) void exempt() {}
                }""").compile(option);

        assertThat(project.run(Jdk.current(), "a.Main"))
                .filteredOn(line -> line.startsWith("{"))
                .containsExactly(
                        "{class=a.Late, method=delete}",
                        "{class=a.Late, method=pay}",
                        "{class=a.Late$Mode, method=flip}");
    }

    @Test
    void authorisationCheckInTheManualRefusesWhomItShould() throws Exception {
        String manual = Files.readString(Path.of(System.getProperty("telltale.root"), "docs", "annotations.md"));
        int start = manual.indexOf("record User(");
        project.write("a.Main", manual.substring(start, manual.indexOf("```", start)) + """
                class Main {
                    public static void main(String[] arguments) {
                        System.out.println(new Till().refund(new User("one", Set.of("manager")), 5));
                        try {
                            new Till().refund(new User("two", Set.of()), 5);
                        } catch (SecurityException e) {
                            System.out.println(e.getMessage());
                        }
                    }
                }""")
                .compile()
                .weave(PurgePolicy.NOTHING);

        assertThat(project.run(Jdk.current(), "a.Main")).containsExactly("-5", "two needs manager to refund");
    }

    @Test
    void whatAThrottleHoldsIsEmittedAtExitAndSoAreCallsDuringTheExit() throws Exception {
        project.write("a.Main", """
                class Main {
                    @Traced(value = "t", throttle = "g", throttleMillis = 86_400_000, keep = Traced.Keep.LAST)
                    static void work(int n) {}

                    public static void main(String[] arguments) {
                        var flushed = new java.util.concurrent.Semaphore(0);
                        Telltale.attach("calls", "t.stop", event -> System.out.println(event.metadata("n")));
                        Telltale.attach("count", "telltale.throttled", event -> {
                            System.out.println(event.measurements());
                            flushed.release();
                        });
                        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                            flushed.acquireUninterruptibly();
                            work(4);
                        }));
                        for (int n = 1; n <= 3; n++) work(n);
                    }
                }""").compile().weave(PurgePolicy.NOTHING);

        assertThat(project.run(Jdk.current(), "a.Main")).containsExactly("3", "{held_back=2}", "4");
    }

    private byte[] atLoad(String className) throws IOException {
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {project.classes.toUri().toURL()}, getClass().getClassLoader())) {
            return new LoadTimeWeaver()
                    .transform(loader, className.replace('.', '/'), null, null, project.classFile(className));
        }
    }
}
