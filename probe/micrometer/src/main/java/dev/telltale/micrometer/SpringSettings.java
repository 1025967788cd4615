package dev.telltale.micrometer;

import dev.telltale.Telltale;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.server.Probe;
import dev.telltale.internal.value.Throwables;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Passes settings from Spring's environment to the probe. System properties and environment variables take priority. */
final class SpringSettings implements BeanPostProcessor {
    private static final List<String> FORWARDED = List.of("name", "dir", "mask", "buffer");
    private static final List<String> OFF = List.of("", "false", "0");

    private SpringSettings() {}

    /** Whether the program listens or records. If it does neither, it gets no beans that change its behaviour. */
    static final class InUse implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return !OFF.contains(listen(context.getEnvironment())) || jvmSetting("record") != null;
        }
    }

    static SpringSettings apply(Environment environment) {
        String application = property(environment, "spring.application.name", "");
        for (String setting : FORWARDED) {
            String value = property(environment, "telltale." + setting, setting.equals("name") ? application : "");
            if (!value.isBlank() && jvmSetting(setting) == null) {
                System.setProperty("telltale." + setting, value);
            }
        }
        Probe.startAsConfigured();
        if (jvmSetting("listen") == null) {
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
        String jvmSetting = jvmSetting("listen");
        return (jvmSetting != null ? jvmSetting : property(environment, "telltale.listen", ""))
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    /** Spring throws for a placeholder that it cannot resolve. That must not stop the application. */
    private static String property(Environment environment, String key, String fallback) {
        try {
            return environment.getProperty(key, fallback);
        } catch (RuntimeException unreadable) {
            Extensions.warn("The property " + key + " is ignored. " + Throwables.message(unreadable));
            return fallback;
        }
    }

    private static @Nullable String jvmSetting(String setting) {
        return System.getProperty("telltale." + setting, System.getenv("TELLTALE_" + setting.toUpperCase(Locale.ROOT)));
    }
}
