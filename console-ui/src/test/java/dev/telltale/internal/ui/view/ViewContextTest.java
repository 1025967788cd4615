package dev.telltale.internal.ui.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.ui.ViewTest;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Label;
import org.junit.jupiter.api.Test;

class ViewContextTest extends ViewTest<ViewContextTest.Counter> {
    static final class Counter implements DashboardView<String> {
        private final Label label = new Label();

        @Override
        public Node node() {
            return label;
        }

        @Override
        public Function<ModelReader, String> query() {
            return readings -> readings.name("shell.hit").map(NameInfo::count).orElse(0L)
                    + (Platform.isFxApplicationThread() ? " on the UI thread" : " hits");
        }

        @Override
        public void show(String snapshot) {
            label.setText(snapshot);
        }
    }

    @Override
    protected Counter create(ViewContext shell) {
        return new Counter();
    }

    @Test
    void snapshotsAreTakenOffTheUiThread() {
        Telltale.event("shell.hit").emit();
        eventually(() -> assertThat(texts(".label")).containsExactly("1 hits"));
    }

    @Test
    void aRefusalReachesTheUserAsItsSentence() {
        interact(() -> shell.background(
                () -> {
                    throw new ClientException("It has gone.");
                },
                result -> {}));
        eventually(() -> assertThat(messages).containsExactly("It has gone."));
    }
}
