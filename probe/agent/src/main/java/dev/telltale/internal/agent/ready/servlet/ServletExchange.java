package dev.telltale.internal.agent.ready.servlet;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import java.lang.reflect.InvocationTargetException;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A servlet's request and response, read by reflection. A value is unknown where the container refuses to give it. */
final class ServletExchange {
    private static final int MAX_WRAPPERS = 50;
    private static final List<String> ERROR_ATTRIBUTES =
            List.of("jakarta.servlet.error.exception", "javax.servlet.error.exception");

    private static final ReflectiveMethod DISPATCH = new ReflectiveMethod("getDispatcherType", 0);
    private static final ReflectiveMethod METHOD = new ReflectiveMethod("getMethod", 0);
    private static final ReflectiveMethod URI = new ReflectiveMethod("getRequestURI", 0);
    private static final ReflectiveMethod HEADERS = new ReflectiveMethod("getHeaders", 1);
    private static final ReflectiveMethod ATTRIBUTE = new ReflectiveMethod("getAttribute", 1);
    private static final ReflectiveMethod IS_ASYNC = new ReflectiveMethod("isAsyncStarted", 0);
    private static final ReflectiveMethod ASYNC_CONTEXT = new ReflectiveMethod("getAsyncContext", 0);
    private static final ReflectiveMethod WRAPPED = new ReflectiveMethod("getRequest", 0);
    private static final ReflectiveMethod IS_WRAPPER_FOR =
            new ReflectiveMethod("isWrapperFor", List.of("java.lang.Class"));
    private static final ReflectiveMethod STATUS = new ReflectiveMethod("getStatus", 0);
    private static final ReflectiveMethod COMMITTED = new ReflectiveMethod("isCommitted", 0);
    private static final ReflectiveMethod CONTENT_TYPE = new ReflectiveMethod("getContentType", 0);

    private final Object request;
    private final Object response;

    ServletExchange(Object request, Object response) {
        this.request = request;
        this.response = response;
    }

    boolean isHttp() {
        return URI.existsOn(request) && STATUS.existsOn(response);
    }

    /** REQUEST, ASYNC, ERROR, FORWARD or INCLUDE. */
    String dispatch() throws ReflectiveOperationException {
        return read(DISPATCH, request) instanceof Enum<?> dispatch ? dispatch.name() : "REQUEST";
    }

    String method() throws ReflectiveOperationException {
        return read(METHOD, request) instanceof String method ? method : "";
    }

    String path() throws ReflectiveOperationException {
        return read(URI, request) instanceof String path ? path : "";
    }

    @Nullable
    String header(String name) throws ReflectiveOperationException {
        String joined = null;
        if (read(HEADERS, request, name) instanceof Enumeration<?> values) {
            while (values.hasMoreElements()) {
                joined = (joined == null ? "" : joined + ",") + values.nextElement();
            }
        }
        return joined;
    }

    /** The exception that the container or a framework has left for the error page. */
    @Nullable
    Throwable reportedError() throws ReflectiveOperationException {
        for (String name : ERROR_ATTRIBUTES) {
            if (read(ATTRIBUTE, request, name) instanceof Throwable error) {
                return error;
            }
        }
        return null;
    }

    /** Null unless the request goes on after its servlet has returned. */
    @Nullable
    Object asyncContext() throws ReflectiveOperationException {
        return Boolean.TRUE.equals(read(IS_ASYNC, request)) ? read(ASYNC_CONTEXT, request) : null;
    }

    /** The container's own request, which is the same object in every dispatch. */
    Object identity() throws ReflectiveOperationException {
        Object inner = request;
        for (int i = 0; i < MAX_WRAPPERS && IS_WRAPPER_FOR.existsOn(inner); i++) {
            inner = Objects.requireNonNullElse(read(WRAPPED, inner), inner);
        }
        return inner;
    }

    int status() throws ReflectiveOperationException {
        return read(STATUS, response) instanceof Integer status ? status : 0;
    }

    boolean isCommitted() throws ReflectiveOperationException {
        return Boolean.TRUE.equals(read(COMMITTED, response));
    }

    @Nullable
    String contentType() throws ReflectiveOperationException {
        return read(CONTENT_TYPE, response) instanceof String type ? type : null;
    }

    private static @Nullable Object read(ReflectiveMethod method, Object target, Object... arguments)
            throws ReflectiveOperationException {
        try {
            return method.call(target, arguments);
        } catch (InvocationTargetException recycledOrUnsupported) {
            return null;
        }
    }
}
