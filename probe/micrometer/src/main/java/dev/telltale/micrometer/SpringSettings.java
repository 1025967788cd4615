package dev.telltale.micrometer;

import dev.telltale.Telltale;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.server.Probe;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Hands the probe the settings in Spring's environment. The JVM's own, which the probe reads itself, come first. */
final class SpringSettings implements BeanPostProcessor {
    private static final List<String> PASSED_ON = List.of("name", "dir", "mask", "buffer");
    private static final List<String> OFF = List.of("", "false", "0");

    private SpringSettings() {}

    /** Whether the program listens or records. One that does neither is given no beans that change its behaviour. */
    static final class InUse implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return !OFF.contains(listen(context.getEnvironment())) || ofJvm("record") != null;
        }
    }

    static SpringSettings apply(Environment environment) {
        String application = environment.getProperty("spring.application.name", "");
        for (String setting : PASSED_ON) {
            String value = environment.getProperty("telltale." + setting, setting.equals("name") ? application : "");
            if (!value.isBlank() && ofJvm(setting) == null) {
                System.setProperty("telltale." + setting, value);
            }
        }
        Probe.startAsConfigured();
        if (ofJvm("listen") == null) {
            start(listen(environment));
        }
        return new SpringSettings();
    }

    private static void start(String listen) {
        switch (listen) {
            case "true", "1" -> Telltale.listen();
            case "wait" -> Telltale.listen().socket().ifPresent(socket -> Probe.awaitConsole());
            default -> {
                if (!OFF.contains(listen)) {
                    Extensions.warn("telltale.listen is \"" + listen + "\". Set it to true, false or wait.");
                }
            }
        }
    }

    private static String listen(Environment environment) {
        String ofJvm = ofJvm("listen");
        return (ofJvm != null ? ofJvm : environment.getProperty("telltale.listen", ""))
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    private static @Nullable String ofJvm(String setting) {
        return System.getProperty("telltale." + setting, System.getenv("TELLTALE_" + setting.toUpperCase(Locale.ROOT)));
    }
}
