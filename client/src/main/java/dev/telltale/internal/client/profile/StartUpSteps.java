package dev.telltale.internal.client.profile;

import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The start of a Spring Boot application, divided into its steps. Nearly all of it lies under one line of {@code main}, so the
 * application's lines alone would explain nothing.
 *
 * @param steps the longest first
 * @param classLoadingShare the part of all steps that went to loading classes, from 0 to 1
 * @param weavingShare the part that went to agents changing classes. It is not in {@code classLoadingShare}
 */
public record StartUpSteps(List<Step> steps, double classLoadingShare, double weavingShare) {
    private static final String SPRING_BOOT = "org.springframework.boot.SpringApplication";
    private static final int MIN_SAMPLES = 10;

    /** The start of a method's full name, and the step that it stands for. The innermost such frame of a stack decides. */
    private static final Map<String, String> STEPS = Map.ofEntries(
            Map.entry("org.springframework.boot.loader.launch.Launcher.", "opening the jar"),
            Map.entry(SPRING_BOOT + ".<init>", "setting up Spring"),
            Map.entry(SPRING_BOOT + ".run", "setting up Spring"),
            Map.entry(SPRING_BOOT + ".prepareEnvironment", "reading settings and setting up logging"),
            Map.entry(SPRING_BOOT + ".callRunners", "running the application's runners"),
            Map.entry(
                    "org.springframework.context.support.AbstractApplicationContext.invokeBeanFactoryPostProcessors",
                    "reading configuration classes and their conditions"),
            Map.entry("org.springframework.context.annotation.ClassPathScanning", "scanning for components"),
            Map.entry(
                    "org.springframework.beans.factory.support.AbstractBeanFactory.doGetBean",
                    "creating the libraries' beans"),
            Map.entry("org.springframework.boot.web.embedded.", "starting the web server"),
            Map.entry("org.springframework.boot.tomcat.", "starting the web server"),
            Map.entry("org.springframework.boot.jetty.", "starting the web server"),
            Map.entry("org.springframework.orm.jpa.AbstractEntityManagerFactoryBean.", "starting JPA"),
            Map.entry(
                    "org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport.",
                    "creating repositories"),
            Map.entry("org.springframework.boot.sql.init.", "running SQL scripts"),
            Map.entry("org.flywaydb.", "migrating the database"),
            Map.entry("liquibase.", "migrating the database"));

    /**
     * @param text such as "starting JPA", or "in" before the application's own line
     * @param at the application's line with the most time in this step; null for a step of the framework
     */
    public record Step(String text, @Nullable CodeLocation at, double share) {}

    /** Empty unless most of a thread's time is such a start. */
    public static Optional<StartUpSteps> of(TimeBreakdown breakdown) {
        if (breakdown.workload().kind() != Workload.Kind.THREAD || breakdown.samples() < MIN_SAMPLES) {
            return Optional.empty();
        }
        Map<String, Long> nanos = new HashMap<>();
        Map<CodeLocation, Long> ownLines = new HashMap<>();
        long all = 0;
        long inSpring = 0;
        long loading = 0;
        long weaving = 0;
        for (ProfileEntry entry : breakdown.entries()) {
            CallStack stack = entry.sample().stack();
            long weight = entry.sample().weightNanos();
            all += weight;
            inSpring += stack.anyMatch(frame -> frame.className().equals(SPRING_BOOT)) ? weight : 0;
            if (stack.anyMatch(frame -> frame.className().equals("sun.instrument.InstrumentationImpl"))) {
                weaving += weight;
            } else if (stack.anyMatch(StartUpSteps::loadsClass)) {
                loading += weight;
            }
            addToStep(stack, weight, nanos, ownLines);
        }
        if (inSpring * 2 <= all) {
            return Optional.empty();
        }
        double total = (double) all;
        List<Step> steps = new ArrayList<>();
        nanos.forEach((text, sum) -> steps.add(new Step(text, null, sum / total)));
        ownLines.entrySet().stream()
                .collect(Collectors.groupingBy(line -> line.getKey().qualifiedMethod()))
                .values()
                .forEach(lines -> steps.add(new Step(
                        "in",
                        Collections.max(lines, Map.Entry.comparingByValue()).getKey(),
                        lines.stream().mapToLong(Map.Entry::getValue).sum() / total)));
        steps.sort(Comparator.comparingDouble(Step::share).reversed().thenComparing(Step::text));
        return Optional.of(new StartUpSteps(List.copyOf(steps), loading / total, weaving / total));
    }

    private static void addToStep(
            CallStack stack, long weight, Map<String, Long> nanos, Map<CodeLocation, Long> ownLines) {
        for (CallStack rest = stack; !rest.isEmpty(); rest = rest.caller()) {
            CodeLocation frame = rest.top();
            if (frame.isApplication()) {
                ownLines.merge(frame, weight, Long::sum);
                return;
            }
            String method = frame.qualifiedMethod();
            for (Map.Entry<String, String> step : STEPS.entrySet()) {
                if (method.startsWith(step.getKey())) {
                    nanos.merge(step.getValue(), weight, Long::sum);
                    return;
                }
            }
        }
        nanos.merge("starting the JVM", weight, Long::sum);
    }

    private static boolean loadsClass(CodeLocation frame) {
        return frame.className().equals("java.lang.ClassLoader")
                && frame.method().equals("loadClass");
    }
}
