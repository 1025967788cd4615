package dev.telltale.internal.ui.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.ViewTest;
import dev.telltale.internal.ui.spans.Script;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.graph.FlameGraph;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The view, on a stream that the test writes. */
class ProfileViewTest extends ViewTest<ProfileView> {
    private final Script script = new Script(workspace.model());

    @Override
    public void init() {
        long root = script.begin(0, "http.server.request", 0, "method", "GET", "route", "/orders");
        script.sample(
                root, 10, 6, Activity.POOL, "org.pool.Bag.borrow:3", "org.pool.Pool.get:9", "com.acme.Orders.load:31");
        long price = script.begin(root, "shop.price", 60);
        script.sample(price, 70, 2, Activity.RUNNING, "com.acme.Prices.round:19");
        script.end(price, root, "shop.price", 60, 80);
        script.end(root, 0, "http.server.request", 0, 80);
        script.sample(0, 90, 4, Activity.RUNNING, "com.acme.Mailer.render:8");
        script.tick(2_000);
    }

    @Override
    protected ProfileView create(ViewContext shell) {
        return new ProfileView(shell);
    }

    @Test
    void aLeadOpensItsRouteAndMethodAndTheScopeAndClockNarrowTheSamples() {
        graphShows("Orders.load", "Mailer.render", "Prices.round", "org.pool");

        interact(() -> {
            view.reveal(new NavigationTarget.Samples(
                    new Workload(Workload.Kind.ROUTE, "GET /orders"),
                    new CodeLocation("com.acme.Prices", "round", "Prices.java", 19, CodeLocation.Origin.APPLICATION)));
            shell.refresh();
        });
        graphShows("Orders.load", "Prices.round", "org.pool");
        shows("#profile-heading", "GET /orders", "1 request", "8 samples");
        shows("#profile-breakdown", "75%", "waiting for a pool in Orders.load", "Orders.java:31", "6 samples");
        shows("#profile-detail", "Prices.round", "2 samples");
        eventually(() ->
                assertThat(lookup("#profile-trace").queryButton().isDisabled()).isTrue());

        clickOn("Only running");
        graphShows("Prices.round");

        clickOn("Wall time");
        eventually(() -> assertThat(texts("#profile-scopes")).contains("shop.price"));
        clickOn("shop.price");
        shows("#profile-heading", "Inside shop.price", "2 samples");
    }

    @Test
    void aLibraryIsFoldedUntilOpenedAndAPauseHoldsTheSamples() {
        graphShows("Orders.load", "Mailer.render", "Prices.round", "org.pool");
        interact(() -> graph().select(names().indexOf("org.pool")));
        interact(() -> lookup("#profile-library").queryButton().fire());
        graphShows("Orders.load", "Mailer.render", "Prices.round", "Pool.get", "Bag.borrow");
        shows("#profile-detail", "Pool.get", "Fold library");

        interact(() -> shell.paused().set(true));
        awaitMoment(shell);
        script.sample(0, 2_100, 50, Activity.RUNNING, "com.acme.Late.work:1");
        clickOn("Table");
        shows("#profile-methods", "Orders.load", "Orders.java:31", "100% waiting for a pool");
        shows("#profile-heading", "12 samples");

        interact(() -> shell.paused().set(false));
        shows("#profile-methods", "Late.work");
    }

    private FlameGraph graph() {
        return lookup("#profile-graph").query();
    }

    private List<String> names() {
        FlameLayout flame = graph().flame();
        return IntStream.range(0, flame.size())
                .mapToObj(box -> flame.item(box).name())
                .toList();
    }

    private void graphShows(String... names) {
        eventually(() -> assertThat(names()).containsExactlyInAnyOrder(names));
    }

    private void shows(String selector, String... parts) {
        eventually(() -> assertThat(String.join("\n", texts(selector))).contains(parts));
    }
}
