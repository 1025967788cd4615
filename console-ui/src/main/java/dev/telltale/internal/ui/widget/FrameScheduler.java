package dev.telltale.internal.ui.widget;

import java.util.ArrayDeque;
import java.util.Deque;
import javafx.animation.AnimationTimer;

/** Spreads work on the UI thread over frames, so that input is answered in between. Use it on that thread. */
public final class FrameScheduler {
    private static final Deque<Runnable> WAITING = new ArrayDeque<>();
    private static final AnimationTimer TIMER = new AnimationTimer() {
        @Override
        public void handle(long now) {
            Runnable action = WAITING.poll();
            if (action == null) {
                stop();
            } else {
                action.run();
            }
        }
    };

    private FrameScheduler() {}

    /** Runs an action in a frame of its own, after those that are waiting, just before that frame is laid out. */
    public static void next(Runnable action) {
        WAITING.add(action);
        TIMER.start();
    }
}
