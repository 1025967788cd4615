package dev.telltale.internal.agent.ready.apache;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.ready.http.ClientCall;
import dev.telltale.internal.agent.ready.http.HttpClientSpans;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and changes the requests and responses of both versions, whose classes differ in their packages and a few names. */
final class ApacheMessages {
    private static final ReflectiveMethod REQUEST_LINE = new ReflectiveMethod("getRequestLine", 0);
    private static final ReflectiveMethod STATUS_LINE = new ReflectiveMethod("getStatusLine", 0);
    private static final ReflectiveMethod METHOD = new ReflectiveMethod("getMethod", 0);
    private static final ReflectiveMethod TARGET_OF_LINE = new ReflectiveMethod("getUri", 0);
    private static final ReflectiveMethod SCHEME = new ReflectiveMethod("getScheme", 0);
    private static final ReflectiveMethod AUTHORITY = new ReflectiveMethod("getAuthority", 0);
    private static final ReflectiveMethod PATH = new ReflectiveMethod("getPath", 0);
    private static final ReflectiveMethod HOST_ADDRESS = new ReflectiveMethod("toURI", 0);
    private static final ReflectiveMethod CODE_OF_LINE = new ReflectiveMethod("getStatusCode", 0);
    private static final ReflectiveMethod CODE = new ReflectiveMethod("getCode", 0);
    private static final ReflectiveMethod FIRST_HEADER = new ReflectiveMethod("getFirstHeader", 1);
    private static final ReflectiveMethod VALUE = new ReflectiveMethod("getValue", 0);
    private static final ReflectiveMethod ADD_HEADER = new ReflectiveMethod("addHeader", 2);
    private static final ReflectiveMethod REMOVE_HEADERS =
            new ReflectiveMethod("removeHeaders", List.of("java.lang.String"));

    private ApacheMessages() {}

    /** @param host where the program sends the request, or null if only the request says so */
    static ClientCall begin(HttpClientSpans spans, @Nullable Object host, Object request)
            throws ReflectiveOperationException {
        return spans.begin(method(request), address(host, request));
    }

    static void responded(ClientCall call, Object response) throws ReflectiveOperationException {
        Object code =
                STATUS_LINE.existsOn(response) ? CODE_OF_LINE.call(STATUS_LINE.call(response)) : CODE.call(response);
        call.responded(code instanceof Integer status ? status : 0, header(response, "Content-Type"));
    }

    /** Returns the names of the headers that it added. A proxy gets none with the request that opens a tunnel. */
    static Set<String> addTraceHeaders(ClientCall call, Object request) throws ReflectiveOperationException {
        Map<String, String> headers = call.headersToAdd(name -> header(request, name));
        if (headers.isEmpty() || method(request).equals("CONNECT")) {
            return Set.of();
        }
        for (Map.Entry<String, String> header : headers.entrySet()) {
            ADD_HEADER.call(request, header.getKey(), header.getValue());
        }
        return headers.keySet();
    }

    /** A minimal client sends the program's own request object, which the program may use again. */
    static void removeHeaders(Object request, Set<String> names) throws ReflectiveOperationException {
        for (String name : names) {
            REMOVE_HEADERS.call(request, name);
        }
    }

    private static String method(Object request) throws ReflectiveOperationException {
        return String.valueOf(METHOD.call(REQUEST_LINE.existsOn(request) ? REQUEST_LINE.call(request) : request));
    }

    private static String address(@Nullable Object host, Object request) throws ReflectiveOperationException {
        String origin = host == null ? "" : String.valueOf(HOST_ADDRESS.call(host));
        if (REQUEST_LINE.existsOn(request)) {
            String target = String.valueOf(TARGET_OF_LINE.call(REQUEST_LINE.call(request)));
            return target.regionMatches(true, 0, "http", 0, "http".length()) && target.contains("://")
                    ? target
                    : join(origin, target);
        }
        Object authority = AUTHORITY.call(request);
        if (host == null && authority != null) {
            origin = Objects.toString(SCHEME.call(request), "http") + "://" + authority;
        }
        return join(origin, Objects.toString(PATH.call(request), ""));
    }

    private static String join(String origin, String path) {
        return origin + (path.startsWith("/") ? "" : "/") + path;
    }

    private static @Nullable String header(Object message, String name) throws ReflectiveOperationException {
        Object header = FIRST_HEADER.call(message, name);
        return header == null ? null : (String) VALUE.call(header);
    }
}
