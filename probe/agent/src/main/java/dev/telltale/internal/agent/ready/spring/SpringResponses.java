package dev.telltale.internal.agent.ready.spring;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The last step of a request: rendering a view, or writing JSON. Neither makes a span outside another span. */
public final class SpringResponses {
    public static final Integration VIEWS = new Integration(
            "spring-views", "Spring MVC's views", IntegrationKind.SPRING, SpringResponses::installViews);
    public static final Integration JSON = new Integration(
            "spring-json", "Spring's JSON converters", IntegrationKind.SPRING, SpringResponses::installJson);

    private static final String CONVERTERS = "org.springframework.http.converter.";
    private static final ReflectiveMethod VIEW_NAME = new ReflectiveMethod("getViewName", 0);
    private static final ReflectiveMethod VIEW = new ReflectiveMethod("getView", 0);

    /** Jackson's converters for other formats share the woven methods. */
    private static final List<String> OTHER_FORMATS = List.of("Xml", "Cbor", "Smile", "Yaml");

    private SpringResponses() {}

    private static void installViews(IntegrationSetup setup) {
        SpanHandle type = SpanHandle.declare("view.render", "telltale-agent");
        type.describe("Rendering a view, such as a template").describeMetadata("view", "Its name, or else its class");
        HookAction renders = (thread, self, arguments) -> {
            String name =
                    VIEW_NAME.call(arguments[0]) instanceof String given ? given : typeName(VIEW.call(arguments[0]));
            // These render nothing, and their names hold addresses with the user's data.
            boolean leaves = name.startsWith("redirect:") || name.startsWith("forward:") || name.equals("RedirectView");
            return leaves ? null : insideASpan(type, "view", name);
        };
        setup.weave(new MethodMatchRule()
                .addOwn(
                        "org.springframework.web.servlet.DispatcherServlet",
                        HookAction.spanHook(type, renders),
                        "render("));
    }

    private static void installJson(IntegrationSetup setup) {
        SpanHandle type = SpanHandle.declare("json.write", "telltale-agent");
        type.describe("Turning an object into JSON, and writing that out")
                .describeMetadata("type", "The object's class");
        EntryHook writes = HookAction.spanHook(
                type,
                (thread, self, arguments) -> isJson(self) ? insideASpan(type, "type", typeName(arguments[0])) : null);
        setup.weave(new MethodMatchRule()
                .addOwn(
                        CONVERTERS + "json.AbstractJackson2HttpMessageConverter",
                        writes,
                        "writeInternal(Ljava/lang/Object;Ljava/lang/reflect/Type;")
                .addOwn(
                        CONVERTERS + "AbstractJacksonHttpMessageConverter",
                        writes,
                        "writeInternal(Ljava/lang/Object;Lorg/springframework/core/ResolvableType;"));
    }

    private static @Nullable ExitHook insideASpan(SpanHandle type, String key, String value) {
        SpanScope current = ThreadState.current(ThreadState.get());
        if (current == null || current.id() == 0) {
            return null;
        }
        LiveSpan span = type.newSpan().with(key, value).start();
        return (thread, result, error) -> span.endAt(error, System.nanoTime());
    }

    private static boolean isJson(@Nullable Object converter) {
        String name = converter == null ? "" : converter.getClass().getSimpleName();
        for (String format : OTHER_FORMATS) {
            if (name.contains(format)) {
                return false;
            }
        }
        return true;
    }

    private static String typeName(@Nullable Object value) {
        if (value instanceof List<?>) {
            return "List";
        } else if (value instanceof Set<?>) {
            return "Set";
        } else if (value instanceof Map<?, ?>) {
            return "Map";
        }
        String name = value == null ? "null" : value.getClass().getTypeName();
        return name.substring(name.lastIndexOf('.') + 1);
    }
}
