package dev.telltale.internal.discovery;

import dev.telltale.internal.extension.Extension;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.traced.Threshold;
import java.util.Map;

/** Loads the index into the registry, and offers the command {@code level} and the state topic {@code unwoven}. */
public final class AnnotationExtension implements Extension {
    @Override
    public void install() {
        Unwoven unwoven = new Unwoven();
        Discovery discovery = new Discovery(unwoven);
        discovery.readNewLoaders();
        Extensions.state("unwoven", () -> {
            // A launcher such as Spring Boot's may make the application's loader after the probe has started.
            discovery.readNewLoadersNowAndThen();
            return unwoven.methods();
        });
        Extensions.command("level", (request, session) -> {
            if (!request.text("level").isEmpty()) {
                Threshold.set(request.text("level"));
            }
            return Map.of("level", Threshold.get());
        });
    }
}
