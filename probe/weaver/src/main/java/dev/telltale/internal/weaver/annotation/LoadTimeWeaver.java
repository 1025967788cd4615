package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.WeaveException;
import java.lang.System.Logger.Level;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Weaves classes as they load. It cannot fail a build, so it prints a mistake, leaves that annotation out and lets the
 * program run. {@code telltale.weave.level} and {@code telltale.weave.strict} mean what they do in a build.
 */
public final class LoadTimeWeaver implements ClassFileTransformer {
    /** Tells the probe, in whichever loader it is, that class files need not be woven, and lists what could not be. */
    private static final String UNWOVEN = "telltale.internal.unwoven";

    private static final PurgePolicy ALL_TRACING = new PurgePolicy(Level.OFF, false);

    private final Map<ClassLoader, AnnotationResolver> byLoader = Collections.synchronizedMap(new WeakHashMap<>());
    private final PurgePolicy purge = configuredPurge();

    public LoadTimeWeaver() {
        System.setProperty(UNWOVEN, "");
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] classFile) {
        if (loader == null || name == null || isInfrastructure(loader, name, domain)) {
            return null;
        }
        String className = name.replace('/', '.');
        try {
            AnnotationResolver annotations = byLoader.computeIfAbsent(loader, unused -> new AnnotationResolver());
            ClassResources resources = ClassResources.of(loader);
            WeaveResult outcome = ClassWeaver.weave(classFile, annotations, resources, purge);
            if (outcome.classFile() == null && outcome.mistakes().isEmpty()) {
                return null;
            } else if (resources.read(TracedAdvice.RUNTIME + ".class") == null) {
                throw new WeaveException("its class loader cannot see telltale-probe");
            } else if (resources.read(ClassResources.NOTES + className + DirectoryWeaver.PURGED) != null) {
                // Tracing that the build left out is not added at load time.
                outcome = ClassWeaver.weave(classFile, annotations, resources, ALL_TRACING);
            }
            outcome.mistakes().forEach(mistake -> report(className, mistake.method(), mistake.toString()));
            outcome.warnings().forEach(LoadTimeWeaver::print);
            return outcome.classFile();
        } catch (WeaveException e) {
            report(className, "", className + " was not woven: " + e.getMessage() + ".");
            return null;
        }
    }

    /** The weaver's own classes load while it runs, and the JDK's have none of our annotations. */
    private static boolean isInfrastructure(ClassLoader loader, String name, @Nullable ProtectionDomain domain) {
        return loader.equals(ClassLoader.getPlatformClassLoader())
                || name.startsWith("jdk/")
                || name.startsWith("org/objectweb/asm/")
                || LoadTimeWeaver.class.getProtectionDomain().equals(domain);
    }

    private static PurgePolicy configuredPurge() {
        try {
            return PurgePolicy.of(setting("level", "all"), Boolean.parseBoolean(setting("strict", "false")));
        } catch (IllegalArgumentException e) {
            print("telltale.weave.level was ignored. " + e.getMessage());
            return PurgePolicy.NOTHING;
        }
    }

    private static String setting(String name, String otherwise) {
        String variable = System.getenv("TELLTALE_WEAVE_" + name.toUpperCase(Locale.ROOT));
        return System.getProperty("telltale.weave." + name, variable == null ? otherwise : variable);
    }

    private static synchronized void report(String className, String method, String message) {
        String entry = className + "#" + (method.isEmpty() ? "*" : method);
        System.setProperty(UNWOVEN, System.getProperty(UNWOVEN, "").concat(" ").concat(entry));
        print(message);
    }

    /** Not a logger, which would load and start the application's logging in the middle of loading a class. */
    private static void print(String message) {
        System.err.println("Telltale: " + message);
    }
}
