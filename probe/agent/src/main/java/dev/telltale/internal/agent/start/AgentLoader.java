package dev.telltale.internal.agent.start;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.security.AllPermission;
import java.security.CodeSource;
import java.security.Permissions;
import java.security.ProtectionDomain;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Loads the agent and what is packed inside its jar. It sees only the JDK and the program's copy of the library. */
public final class AgentLoader extends ClassLoader {
    private static final String PACKED = "META-INF/telltale-agent/";
    private static final String INTERNAL = "dev.telltale.internal.";
    private static final CodeSource SOURCE =
            AgentLoader.class.getProtectionDomain().getCodeSource();

    /** Has no class loader, because a thread keeps the domains of the code that created it. */
    private static final ProtectionDomain DOMAIN = new ProtectionDomain(SOURCE, allPermissions());

    /** Never closed. The class path keeps the jar open too, and the two share one file descriptor. */
    private static @Nullable ZipFile sharedJar;

    static {
        registerAsParallelCapable();
    }

    private final ZipFile jar;
    private final @Nullable ClassLoader library;

    private AgentLoader(ZipFile jar, @Nullable ClassLoader library) {
        super("telltale-agent", getPlatformClassLoader());
        this.jar = jar;
        this.library = library;
    }

    /** A loader that takes the library from the given loader, or from the jar if there is none. */
    static synchronized AgentLoader open(@Nullable ClassLoader library) throws IOException {
        if (sharedJar == null) {
            try {
                sharedJar = new ZipFile(new File(SOURCE.getLocation().toURI()));
            } catch (URISyntaxException e) {
                throw new IOException("The agent's jar is at an address that cannot be read: " + e.getInput(), e);
            }
        }
        return new AgentLoader(sharedJar, library);
    }

    public <T> T create(String className, Class<T> type) throws ReflectiveOperationException {
        return type.cast(loadClass(className).getConstructor().newInstance());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (name.startsWith(INTERNAL + "agent.start.")) {
            return Class.forName(name, false, AgentLoader.class.getClassLoader());
        } else if (!name.startsWith("dev.telltale.") && !name.startsWith("org.objectweb.asm.")) {
            return super.loadClass(name, resolve);
        } else if (library != null && isLibraryClass(name)) {
            return Class.forName(name, false, library);
        }
        // The parent is not asked: another agent may have put its own ASM on the boot class path.
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (file == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = file.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length, DOMAIN);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    @Override
    public @Nullable InputStream getResourceAsStream(String name) {
        ZipEntry entry = jar.getEntry(PACKED + name);
        entry = entry != null ? entry : jar.getEntry(name);
        try {
            return entry == null ? null : jar.getInputStream(entry);
        } catch (IOException unreadable) {
            return null;
        }
    }

    private static Permissions allPermissions() {
        Permissions all = new Permissions();
        all.add(new AllPermission());
        return all;
    }

    private static boolean isLibraryClass(String name) {
        return name.startsWith("dev.telltale.")
                && !name.startsWith(INTERNAL + "agent.")
                && !name.startsWith(INTERNAL + "weaver.")
                && !name.startsWith(INTERNAL + "metrics.")
                && !name.startsWith("dev.telltale.metrics.");
    }
}
