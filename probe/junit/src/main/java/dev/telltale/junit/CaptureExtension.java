package dev.telltale.junit;

import dev.telltale.internal.context.SpanLink;
import java.lang.reflect.Method;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Gives each test a {@link Capture}. The callbacks mark the test's thread for the whole test, so that a span opened in
 * {@code @BeforeEach} stays current. The interceptors cover methods that JUnit moves to another thread.
 */
final class CaptureExtension
        implements BeforeEachCallback, AfterEachCallback, InvocationInterceptor, ParameterResolver {
    private static final Namespace NAMESPACE = Namespace.create(CaptureExtension.class);

    private record Running(Capture capture, SpanLink entered) {}

    @Override
    public void beforeEach(ExtensionContext context) {
        Capture capture = Capture.attach(wantsUnowned(context));
        context.getStore(NAMESPACE).put(Running.class, new Running(capture, capture.enter()));
    }

    @Override
    public void afterEach(ExtensionContext context) {
        // Absent if an earlier extension failed before this one's turn.
        Running running = context.getStore(NAMESPACE).remove(Running.class, Running.class);
        if (running != null) {
            running.entered().exit();
            running.capture().detach();
        }
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == CapturedEvents.class;
    }

    @Override
    public CapturedEvents resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Running running = running(context);
        if (running == null) {
            throw new ParameterResolutionException("CapturedEvents belongs to one test, so a constructor, @BeforeAll"
                    + " or @AfterAll cannot have it. Take it in the test method or in a @BeforeEach method.");
        }
        return new CapturedEvents(running.capture());
    }

    @Override
    public void interceptBeforeEachMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceedAsOwner(invocation, context);
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceedAsOwner(invocation, context);
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceedAsOwner(invocation, context);
    }

    @Override
    public <T> T interceptTestFactoryMethod(
            Invocation<T> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        return proceedAsOwner(invocation, context);
    }

    @Override
    public void interceptDynamicTest(
            Invocation<Void> invocation, DynamicTestInvocationContext test, ExtensionContext context) throws Throwable {
        proceedAsOwner(invocation, context);
    }

    @Override
    public void interceptAfterEachMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceedAsOwner(invocation, context);
    }

    private static <T> T proceedAsOwner(Invocation<T> invocation, ExtensionContext context) throws Throwable {
        Running running = running(context);
        if (running == null || running.capture().ownsThisThread()) {
            return invocation.proceed();
        }
        SpanLink entered = running.capture().enter();
        try {
            return invocation.proceed();
        } finally {
            entered.exit();
        }
    }

    private static @Nullable Running running(ExtensionContext context) {
        return context.getStore(NAMESPACE).get(Running.class, Running.class);
    }

    /** The nearest annotation decides: the method's, else its class's, else an enclosing class's. */
    private static boolean wantsUnowned(ExtensionContext context) {
        Optional<CaptureEvents> own = AnnotationSupport.findAnnotation(context.getElement(), CaptureEvents.class);
        return own.map(CaptureEvents::unowned)
                .or(() -> context.getParent().map(CaptureExtension::wantsUnowned))
                .orElse(false);
    }
}
