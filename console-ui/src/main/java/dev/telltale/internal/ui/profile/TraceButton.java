package dev.telltale.internal.ui.profile;

import dev.telltale.internal.client.profile.MethodTime;
import dev.telltale.internal.client.reply.MethodTrace;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.client.request.TraceOptions;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.Button;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** Traces the selected method, and opens its spans. */
final class TraceButton {
    private static final TraceOptions PLAIN = new TraceOptions(false, false, "", 0, false, false);

    private final ViewContext context;
    private final ProgramChoice program;
    private final Button button = Widgets.button("Trace method", Feather.CROSSHAIR, this::trace);
    private @Nullable CodeLocation method;
    private boolean sending;

    TraceButton(String id, ViewContext context, ProgramChoice program) {
        this.context = context;
        this.program = program;
        button.setId(id);
        program.running().addListener(running -> enable());
        enable();
    }

    Node node() {
        return button;
    }

    /** @param frame null if the selection is no single method */
    void offer(@Nullable CodeLocation frame) {
        method = frame;
        enable();
    }

    void trace() {
        CodeLocation frame = method;
        if (frame == null || button.isDisable()) {
            return;
        }
        sending = true;
        enable();
        String target = MethodTime.traceTarget(frame);
        program.send(AgentProtocol.trace(List.of(target), PLAIN), reply -> traced(target, reply), refusal -> {
            answered();
            context.host().fail(refusal);
        });
    }

    private void traced(String target, MethodTrace reply) {
        answered();
        if (reply.spans().isEmpty() && !reply.skipped().isEmpty()) {
            context.host()
                    .fail(target + " cannot be traced: "
                            + reply.skipped().get(0).reason());
            return;
        }
        context.go(NavigationTarget.Traces.of(reply.spans().stream().findFirst().orElse(target.replace('#', '.'))));
        context.host()
                .tell("Tracing " + target + ". Each call that begins from now on is a span. Untrace it in Methods.");
    }

    private void answered() {
        sending = false;
        enable();
    }

    private void enable() {
        boolean traceable = method != null && method.origin() != CodeLocation.Origin.JDK;
        button.setDisable(sending || !traceable || !program.running().get());
    }
}
