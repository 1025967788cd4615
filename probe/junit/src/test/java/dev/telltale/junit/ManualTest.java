package dev.telltale.junit;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.telltale.internal.testing.Manual;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.testkit.engine.EngineTestKit;

class ManualTest {
    @Test
    void theManualsTestPasses(@TempDir Path directory) throws Exception {
        String source = String.join("", Manual.javaBlocks("docs/testing.md")) + """
                class Shop {
                    void checkout(String product) {
                        dev.telltale.Telltale.span("shop.checkout").run(checkout -> {
                            dev.telltale.Telltale.event("shop.cache.hit").measure("bytes", 12).emit();
                            dev.telltale.Telltale.span("shop.db.query").with("table", "orders").run(query -> {});
                        });
                    }
                }""";

        try (URLClassLoader classes = Manual.compile(directory, source)) {
            EngineTestKit.engine("junit-jupiter")
                    .selectors(selectClass(classes.loadClass("CheckoutTest")))
                    .execute()
                    .testEvents()
                    .assertStatistics(tests -> tests.started(1).succeeded(1));
        }
    }
}
