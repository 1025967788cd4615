package dev.telltale.internal.client.summary;

import dev.telltale.internal.client.profile.Libraries;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One row of a stack as users read it: a frame, or several frames of libraries. */
public sealed interface StackRow {
    /** One frame. */
    record Frame(CodeLocation at) implements StackRow {}

    /** @param libraries their names, the innermost first. It is empty if the program did not send these frames */
    record Folded(int frames, List<String> libraries) implements StackRow {
        private static final int MAX_NAMED = 2;

        /** Such as "12 frames in org.hibernate, JDK". */
        public String describe() {
            String count = frames + (libraries.isEmpty() ? " more" : "") + (frames == 1 ? " frame" : " frames");
            return libraries.isEmpty()
                    ? count
                    : count + " in " + String.join(", ", libraries.subList(0, Math.min(MAX_NAMED, libraries.size())))
                            + (libraries.size() > MAX_NAMED ? " and others" : "");
        }
    }

    /** The innermost frame first. */
    static List<StackRow> of(CallStack stack) {
        return stack.frames().stream().<StackRow>map(Frame::new).toList();
    }

    /** Keeps the innermost frame, the application's frames, and the library call that its innermost one makes. */
    static List<StackRow> fold(List<StackRow> rows) {
        int site = firstOf(rows, CodeLocation.Origin.APPLICATION);
        site = site >= 0 ? site : firstOf(rows, CodeLocation.Origin.LIBRARY);
        List<StackRow> folded = new ArrayList<>();
        List<StackRow> run = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            if (rows.get(i) instanceof Frame frame
                    && (i == 0 || i == site || i == site - 1 || frame.at.isApplication())) {
                close(run, folded);
                folded.add(frame);
            } else {
                run.add(rows.get(i));
            }
        }
        close(run, folded);
        return folded;
    }

    private static int firstOf(List<StackRow> rows, CodeLocation.Origin origin) {
        return IntStream.range(0, rows.size())
                .filter(i -> rows.get(i) instanceof Frame frame && frame.at.origin() == origin)
                .findFirst()
                .orElse(-1);
    }

    private static void close(List<StackRow> run, List<StackRow> folded) {
        if (run.size() == 1) {
            folded.add(run.get(0));
        } else if (!run.isEmpty()) {
            int frames = run.stream()
                    .mapToInt(row -> row instanceof Folded some ? some.frames : 1)
                    .sum();
            List<String> libraries = run.stream()
                    .flatMap(row -> row instanceof Frame frame ? Stream.of(Libraries.of(frame.at)) : Stream.empty())
                    .distinct()
                    .toList();
            folded.add(new Folded(frames, libraries));
        }
        run.clear();
    }
}
