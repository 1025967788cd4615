package dev.telltale.internal.agent.ready.netty;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.ready.http.HttpAddresses;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Recognises and reads the objects of Netty's HTTP codec. */
final class NettyMessages {
    private static final String HTTP = "io.netty.handler.codec.http.";

    private static final int REQUEST = 1;
    private static final int RESPONSE = 1 << 1;
    private static final int CONTENT = 1 << 2;
    private static final int LAST = 1 << 3;
    private static final int REQUEST_DECODER = 1 << 4;

    private static final Map<String, Integer> KNOWN_TYPES = Map.of(
            HTTP + "HttpRequest", REQUEST,
            HTTP + "HttpResponse", RESPONSE,
            HTTP + "HttpContent", CONTENT,
            HTTP + "LastHttpContent", LAST,
            HTTP + "HttpRequestDecoder", REQUEST_DECODER,
            HTTP + "HttpServerCodec", REQUEST_DECODER);

    private static final ClassValue<Integer> KINDS = new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
            int kinds = KNOWN_TYPES.getOrDefault(type.getName(), 0);
            for (Class<?> implemented : type.getInterfaces()) {
                kinds |= get(implemented);
            }
            return type.getSuperclass() == null ? kinds : kinds | get(type.getSuperclass());
        }
    };

    private static final List<String> ONE_STRING = List.of("java.lang.String");
    private static final ReflectiveMethod HEADERS = new ReflectiveMethod("headers", 0);
    private static final ReflectiveMethod GET = new ReflectiveMethod("get", ONE_STRING);
    private static final ReflectiveMethod GET_ALL = new ReflectiveMethod("getAll", ONE_STRING);
    private static final ReflectiveMethod METHOD = new ReflectiveMethod("method", 0);
    private static final ReflectiveMethod URI = new ReflectiveMethod("uri", 0);
    private static final ReflectiveMethod STATUS = new ReflectiveMethod("status", 0);
    private static final ReflectiveMethod CODE = new ReflectiveMethod("code", 0);
    private static final ReflectiveMethod DECODER_RESULT = new ReflectiveMethod("decoderResult", 0);
    private static final ReflectiveMethod IS_FAILURE = new ReflectiveMethod("isFailure", 0);

    private NettyMessages() {}

    static boolean isRequestOrContent(Object message) {
        return is(message, REQUEST | CONTENT);
    }

    static boolean isResponseOrLast(Object message) {
        return is(message, RESPONSE | LAST);
    }

    static boolean isRequest(Object message) {
        return is(message, REQUEST);
    }

    static boolean isResponse(Object message) {
        return is(message, RESPONSE);
    }

    static boolean isLast(Object message) {
        return is(message, LAST);
    }

    static boolean isRequestDecoder(@Nullable Object handler) {
        return handler != null && is(handler, REQUEST_DECODER);
    }

    /** For bytes that are not HTTP, Netty makes up a request. */
    static boolean isUnreadable(Object request) throws ReflectiveOperationException {
        return "/bad-request".equals(URI.call(request))
                && Boolean.TRUE.equals(IS_FAILURE.call(DECODER_RESULT.call(request)));
    }

    /** An aggregated request is a new object with the same headers, so they identify a request. */
    static Object headers(Object message) throws ReflectiveOperationException {
        return Objects.requireNonNull(HEADERS.call(message));
    }

    static @Nullable String header(Object headers, String name) throws ReflectiveOperationException {
        return (String) GET.call(headers, name);
    }

    /** All its values, with commas between them. */
    @SuppressWarnings("unchecked")
    static @Nullable String joinedHeader(Object headers, String name) throws ReflectiveOperationException {
        return header(headers, name) == null
                ? null
                : String.join(",", (List<String>) Objects.requireNonNull(GET_ALL.call(headers, name)));
    }

    static String method(Object request) throws ReflectiveOperationException {
        return String.valueOf(METHOD.call(request));
    }

    /** With its query. A request to a proxy names a whole address, whose scheme, user and host are left out. */
    static String path(Object request) throws ReflectiveOperationException {
        String target = String.valueOf(URI.call(request));
        int scheme = target.startsWith("/") ? -1 : target.indexOf("://");
        if (scheme < 0) {
            return target;
        }
        String url = HttpAddresses.url(target);
        int path = url.indexOf('/', scheme + "://".length());
        return path < 0 ? "/" : url.substring(path);
    }

    static int status(Object response) throws ReflectiveOperationException {
        return (Integer) Objects.requireNonNull(CODE.call(STATUS.call(response)));
    }

    private static boolean is(Object object, int kinds) {
        return (KINDS.get(object.getClass()) & kinds) != 0;
    }
}
