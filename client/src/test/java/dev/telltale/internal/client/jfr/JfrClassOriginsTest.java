package dev.telltale.internal.client.jfr;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.sample.CodeLocation.Origin;
import java.util.List;
import org.junit.jupiter.api.Test;

class JfrClassOriginsTest {
    @Test
    void besideLibraryJarsOnlyTheMainClassesFamilyIsTheApplication() {
        JfrClassOrigins origins = new JfrClassOrigins("com.acme.shop.Main", "classes:lib/rare.jar");

        assertThat(origins.of("com.acme.billing.Tax", "")).isEqualTo(Origin.APPLICATION);
        assertThat(origins.of("net.rare.Parser", "")).isEqualTo(Origin.LIBRARY);
        assertThat(origins.of("com.acme.shop.Cart$$SpringCGLIB$$0", "")).isEqualTo(Origin.LIBRARY);
        assertThat(origins.of("sun.nio.ch.Net", "")).isEqualTo(Origin.JDK);
        assertThat(origins.of("net.rare.Module", "org.springframework.boot.RestartClassLoader"))
                .isEqualTo(Origin.APPLICATION);
    }

    @Test
    void withNoMainClassAllButKnownLibrariesIsTheApplication() {
        for (String launched : List.of("app.jar", "org.apache.catalina.startup.Bootstrap", "")) {
            JfrClassOrigins origins = new JfrClassOrigins(launched, "app.jar");

            assertThat(origins.of("com.acme.Cart", "")).isEqualTo(Origin.APPLICATION);
            assertThat(origins.of("org.springframework.samples.petclinic.Owner", ""))
                    .isEqualTo(Origin.APPLICATION);
            assertThat(origins.of("org.apache.catalina.Valve", "")).isEqualTo(Origin.LIBRARY);
            assertThat(origins.of("io.micrometer.core.Timer", "")).isEqualTo(Origin.LIBRARY);
        }
    }
}
