package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.Message;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TraceIT extends SharedSubject {
    @Test
    void recordsArgumentsAsTheyCameAndMasksSecrets() throws Exception {
        Message trace = console.trace("com.example.subject.Shop.Cart#total", "args", true, "result", true);

        assertThat(subject.run("Shop total")).isEqualTo("20");
        SpanNode span = console.roots(1).get(0);
        assertThat(trace.number("methods")).isEqualTo(1);
        assertThat(span.name()).isEqualTo("com.example.subject.Shop$Cart.total");
        assertThat(span.field("args"))
                .isEqualTo(Map.of("coupons", List.of("spring"), "share", 0.5, "password", "<masked>"));
        assertThat(span.field("result")).isEqualTo(20L);
    }

    @Test
    void failureEndsTheSpanAndReachesTheCaller() throws Exception {
        console.trace("Shop#fail");

        assertThat(subject.run("Shop fail")).isEqualTo("java.lang.IllegalStateException: out of stock");
        assertThat(console.roots(1).get(0).field("reason")).isEqualTo("out of stock");
    }

    @Test
    void interfaceCoversImplementationsDefaultMethodsAndProxies() throws Exception {
        console.trace("com.example.subject.Shop$Store#*");

        assertThat(subject.run("Shop stores")).isEqualTo("disk a, a store, proxy");
        assertThat(console.outlines(3)).containsExactly("Disk.find", "Store.describe", "Store.find");
    }

    @Test
    void inheritedMethodCountsOnlyForTheNamedClass() throws Exception {
        subject.run("Shop names");
        console.trace("Heir#name");

        subject.run("Shop names");
        assertThat(console.outlines(1)).containsExactly("Base.name");
    }

    @Test
    void constructorsAreTracedOnlyByName() throws Exception {
        console.trace("Cart#*");
        subject.run("Shop total");
        assertThat(console.outlines(1)).containsExactly("Cart.total");

        console.trace("Cart#new");
        subject.run("Shop total");
        assertThat(console.outlines(2)).containsExactly("Cart.new", "Cart.total");
    }

    @Test
    void classLoadedLaterIsCoveredAndSoAreItsCallees() throws Exception {
        assertThat(console.trace("com.example.subject.Shop$Late#run", "depth", 1)
                        .number("methods"))
                .isZero();

        subject.run("Shop late");
        assertThat(console.outlines(1).get(0)).startsWith("Late.run");
        Console.patiently().untilAsserted(() -> {
            subject.run("Shop late");
            assertThat(console.outlines(1)).containsExactly("Late.run(Shop.tax)");
        });
    }

    @Test
    void depthFollowsApplicationCallsBeneathTheTracedMethodOnly() throws Exception {
        console.trace("Shop#order", "depth", 2);

        subject.run("Shop orders");
        subject.run("Shop stores");
        assertThat(console.outlines(3)).hasSize(3).containsOnly("Shop.order(Shop.price(Shop.tax) Disk.new Disk.find)");
    }

    @Test
    void durationFilterRunsInTheProgram() throws Exception {
        console.trace("Shop#nap", "where", "duration > 900ms", "args", true);

        subject.run("Shop naps");
        assertThat(console.roots(1)).singleElement().returns(Map.of("millis", 1000L), span -> span.field("args"));
    }

    @Test
    void filterKeepsOrDropsACallWithAllThatWasFollowed() throws Exception {
        console.trace("Shop#order", "where", "args.id = 2", "depth", 3);

        subject.run("Shop orders");
        assertThat(console.outlines(1))
                .containsExactly("Shop.order(Shop.price(Shop.tax(Shop.round)) Disk.new Disk.find)");
    }

    @Test
    void filteredCallIsKeptWhereAnotherSpanLiesInsideIt() throws Exception {
        console.trace("Shop#orders Shop#order", "where", "duration > 1h");
        console.trace("Shop#round", "where", "result = 2");

        subject.run("Shop orders");
        assertThat(console.outlines(1)).containsExactly("Shop.orders(Shop.order(Shop.round))");
    }

    @Test
    void twoTracesOfOneMethodMakeOneSpanAndGoSeparately() throws Exception {
        long first = console.trace("Cart#total", "result", true).number("id");
        console.trace("Cart#tot*", "args", true);
        subject.run("Shop total");
        assertThat(console.roots(1))
                .singleElement()
                .matches(span -> span.field("args") != null && span.field("result") != null);

        console.call("untrace", "targets", List.of("" + first));
        subject.run("Shop total");
        assertThat(console.roots(1))
                .singleElement()
                .matches(span -> span.field("args") != null && span.field("result") == null);
    }

    @Test
    void stageIsTimedUntilItCompletes() throws Exception {
        for (String where : List.of("", "duration > 0")) {
            console.trace("Shop#later", "result", true, "where", where);
            subject.run("Shop later");
            long returned = System.nanoTime();
            assertThat(console.roots(0)).isEmpty();

            Duration open = Duration.ofNanos(System.nanoTime() - returned);
            subject.run("Shop complete paid");
            SpanNode span = console.roots(1).get(0);
            assertThat(span.field("result")).isEqualTo("paid");
            assertThat(span.durationNanos()).isGreaterThan(open.toNanos());

            subject.run("Shop later");
            subject.run("Shop complete badly");
            assertThat(console.roots(1).get(0).field("kind")).isEqualTo("java.lang.ArithmeticException");
        }
    }

    @Test
    void tracingCallsNeitherToStringNorHashCodeNorItself() throws Exception {
        console.trace(
                "Cart#toString Cart#hashCode java.util.HashMap#put java.util.ArrayList#add java.util.concurrent.ConcurrentHashMap#get",
                "args",
                true,
                "result",
                true);

        assertThat(subject.run("Shop keys")).isEqualTo("2");
        assertThat(console.outlines(3))
                .containsOnlyOnce("Cart.toString", "java.util.HashMap.put(Cart.hashCode)")
                .hasSizeLessThan(1_000);
    }

    @Test
    void whatTracingRunsOnIsRefused() {
        assertThatThrownBy(() -> console.trace("java.lang.ThreadLocal#get"))
                .hasMessageContaining("tracing itself runs on it");
    }

    @Test
    void hugeArgumentsAreCutAndSayByHowMuch() throws Exception {
        console.trace("Shop#take", "args", true);

        subject.run("Shop huge");
        Map<?, ?> args = (Map<?, ?>) console.roots(1).get(0).field("args");
        String[] text = ((String) args.get("text")).split("[< ]");
        List<?> numbers = (List<?>) args.get("numbers");
        assertThat(text[0].length() + Integer.parseInt(text[1])).isEqualTo(5_000_000);
        assertThat(numbers).hasSize(32).last().isEqualTo("<999969 more>");
        assertThat(args.get("bytes")).isEqualTo("<byte[9000000]>");
    }

    @Test
    void stackOverflowLeavesTheThreadUsable() throws Exception {
        console.trace("Shop#recurse", "where", "duration > 1h");
        console.trace("Shop#total");

        assertThat(subject.run("Shop overflow")).isEqualTo("overflowed");
        subject.run("Shop total");
        assertThat(console.outlines(1)).containsExactly("Shop.total");
    }

    @Test
    void broadPatternIsRefusedWithItsCountUnlessForced() throws Exception {
        assertThatThrownBy(() -> console.trace("java.util.*#*"))
                .hasMessageMatching("That matches \\d{4} methods.*--force.");
        assertThat(console.call("agent.status").objects("traces")).isEmpty();

        assertThat(console.trace("java.util.*Map*#*", "force", true, "where", "duration > 1h")
                        .number("methods"))
                .isGreaterThan(500);
        assertThat(subject.run("Shop total")).isEqualTo("20");
    }

    @Test
    void mistakesGetNearNames() {
        assertThatThrownBy(() -> console.trace("Cart#totl")).hasMessageContaining("Did you mean Cart#total?");
        assertThatThrownBy(() -> console.trace("com.example.Shpo#total"))
                .hasMessageContaining("Did you mean com.example.subject.Shop#total");
        assertThatThrownBy(() -> console.trace("com.example.subject.Shop.total"))
                .hasMessageContaining("Did you mean com.example.subject.Shop#total?");
        assertThatThrownBy(() -> console.trace("Cart#total Shop#nosuchthing")).hasMessageContaining("Shop#nosuchthing");
        assertThatThrownBy(() -> console.trace("Cart#total(int)")).hasMessageContaining("is not CLASS#METHOD");
        assertThatThrownBy(() -> console.trace("Cart#total", "depth", 11)).hasMessageContaining("from 0 to 10");
        assertThatThrownBy(() -> console.trace("Cart#total", "where", "duration >"))
                .hasMessageContaining("Expected a value");
    }

    @Test
    void parameterNamesSurviveTraceAndUntrace() throws Exception {
        console.trace("Shop#nap");
        assertThat(subject.run("Shop parameterName")).isEqualTo("millis");

        console.call("untrace");
        assertThat(subject.run("Shop parameterName")).isEqualTo("millis");
    }

    @Test
    void callInFlightFinishesItsSpanAfterUntrace() throws Exception {
        console.trace("Shop#waitAtGate");
        subject.run("Shop block");

        assertThat(console.call("untrace").number("methods")).isEqualTo(1);
        assertThat(subject.run("Shop release")).isEqualTo("through");
        assertThat(console.outlines(1)).containsExactly("Shop.waitAtGate");

        subject.run("Shop block");
        subject.run("Shop release");
        assertThat(console.roots(0)).isEmpty();
    }

    @Test
    void classesAndMethodsSearchLoadedCode() throws Exception {
        console.trace("Cart#total");

        assertThat(console.call("classes", "pattern", "shop.cart").objects("classes"))
                .singleElement()
                .returns("com.example.subject.Shop$Cart", type -> type.text("name"))
                .returns(true, type -> type.flag("application"));
        assertThat(console.call("classes", "pattern", "Shpo").texts("near")).contains("com.example.subject.Shop");
        assertThat(console.call("methods", "class", "Heir#na*").objects("methods"))
                .extracting(method -> method.text("target"))
                .containsExactly("com.example.subject.Shop$Heir#name");
        assertThat(console.call("methods", "class", "Cart#to*").objects("methods"))
                .extracting(method -> method.text("name") + method.texts("parameters") + method.flag("traced"))
                .containsExactly("toString[]false", "total[java.util.List, double, java.lang.String]true");
    }
}
