package dev.telltale.internal.agent.ready.jaxrs;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.ready.http.HttpAddresses;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import java.lang.reflect.InvocationTargetException;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Makes a route from the {@code @Path} values that a request has matched. */
final class ResourceTemplates {
    private static final ReflectiveMethod BASE = new ReflectiveMethod("getBaseUri", 0);

    private ResourceTemplates() {}

    /** The path under which the application is served. */
    static String base(@Nullable Object uriInfo) throws ReflectiveOperationException {
        try {
            return BASE.call(uriInfo) instanceof URI base && base.getRawPath() != null
                    ? append("", HttpAddresses.path(base.getRawPath()))
                    : "";
        } catch (InvocationTargetException malformedAddress) {
            return "";
        }
    }

    /** Joins with one slash, and ends in none. A variable keeps its name and loses its regular expression. */
    static String append(String route, String template) {
        StringBuilder joined = new StringBuilder(route).append('/');
        int depth = 0;
        boolean inExpression = false;
        for (int i = 0; i < template.length(); i++) {
            char c = template.charAt(i);
            depth += c == '{' ? 1 : c == '}' ? -1 : 0;
            inExpression = depth > 0 && (inExpression || c == ':');
            boolean secondSlash = c == '/' && joined.charAt(joined.length() - 1) == '/';
            if (!inExpression && !secondSlash && !(depth > 0 && c == ' ')) {
                joined.append(c);
            }
        }
        return joined.substring(0, joined.length() - (joined.charAt(joined.length() - 1) == '/' ? 1 : 0));
    }

    static void setRoute(ServerRequest request, String route) {
        request.route(route.isEmpty() ? "/" : route);
    }
}
