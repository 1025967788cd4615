package dev.telltale.internal.discovery;

import dev.telltale.internal.extension.Extension;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.traced.LevelThreshold;
import java.util.Map;

/** Loads the index into the registry, and offers the command {@code level} and the state topic {@code unwoven}. */
public final class AnnotationExtension implements Extension {
    @Override
    public void install() {
        UnwovenMethods unwoven = new UnwovenMethods();
        IndexDiscovery discovery = new IndexDiscovery(unwoven);
        discovery.readNewLoaders();
        Extensions.state("unwoven", () -> {
            // A launcher such as Spring Boot's may make the application's loader after the probe has started.
            discovery.readNewLoadersNowAndThen();
            return unwoven.methods();
        });
        Extensions.command("level", (request, session) -> {
            if (!request.text("level").isEmpty()) {
                LevelThreshold.set(request.text("level"));
            }
            return Map.of("level", LevelThreshold.get());
        });
    }
}
