package dev.telltale.internal.agent.ready.junit;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a {@code TestDescriptor}: a test, or a container such as a class or a parameterised method. */
final class TestNode {
    private static final String SOURCES = "org.junit.platform.engine.support.descriptor.";
    private static final ReflectiveMethod PARENT = new ReflectiveMethod("getParent", 0);
    private static final ReflectiveMethod CHILDREN = new ReflectiveMethod("getChildren", 0);
    private static final ReflectiveMethod SOURCE = new ReflectiveMethod("getSource", 0);
    private static final ReflectiveMethod IS_TEST = new ReflectiveMethod("isTest", 0);
    private static final ReflectiveMethod DISPLAY_NAME = new ReflectiveMethod("getDisplayName", 0);
    private static final ReflectiveMethod CLASS_NAME = new ReflectiveMethod("getClassName", 0);
    private static final ReflectiveMethod METHOD_NAME = new ReflectiveMethod("getMethodName", 0);

    private final Object descriptor;

    TestNode(Object descriptor) {
        this.descriptor = descriptor;
    }

    Object descriptor() {
        return descriptor;
    }

    @Nullable
    TestNode parent() throws ReflectiveOperationException {
        return PARENT.call(descriptor) instanceof Optional<?> parent
                ? parent.map(TestNode::new).orElse(null)
                : null;
    }

    boolean isTest() throws ReflectiveOperationException {
        return Objects.equals(IS_TEST.call(descriptor), true);
    }

    boolean isClass() throws ReflectiveOperationException {
        return !isTest() && source("ClassSource") != null;
    }

    /** Whether it is a method that makes tests, and not a group of those tests, which names the same method. */
    boolean makesTests() throws ReflectiveOperationException {
        TestNode parent = parent();
        return !isTest() && source("MethodSource") != null && parent != null && parent.isClass();
    }

    int childCount() throws ReflectiveOperationException {
        return CHILDREN.call(descriptor) instanceof Collection<?> children ? children.size() : 0;
    }

    String displayName() throws ReflectiveOperationException {
        return String.valueOf(DISPLAY_NAME.call(descriptor));
    }

    /** The full name of the nearest class, or empty. */
    String className() throws ReflectiveOperationException {
        Object source = nearest("MethodSource");
        source = source != null ? source : nearest("ClassSource");
        return source == null ? "" : String.valueOf(CLASS_NAME.call(source));
    }

    /** Such as {@code OrderTest} or {@code OrderTest.Empty}. */
    String shortClassName() throws ReflectiveOperationException {
        String name = className();
        return name.substring(name.lastIndexOf('.') + 1).replace('$', '.');
    }

    /** Such as {@code OrderTest.totals}. All tests that one method makes have the same. */
    String route() throws ReflectiveOperationException {
        Object method = nearest("MethodSource");
        String owner = shortClassName();
        if (method != null) {
            return owner + "." + METHOD_NAME.call(method);
        }
        return !isTest() ? owner : owner.isEmpty() ? displayName() : owner + "." + displayName();
    }

    private @Nullable Object nearest(String sourceType) throws ReflectiveOperationException {
        for (TestNode node = this; node != null; node = node.parent()) {
            Object source = node.source(sourceType);
            if (source != null) {
                return source;
            }
        }
        return null;
    }

    private @Nullable Object source(String type) throws ReflectiveOperationException {
        Object source = SOURCE.call(descriptor) instanceof Optional<?> given ? given.orElse(null) : null;
        return source != null && source.getClass().getName().equals(SOURCES + type) ? source : null;
    }
}
