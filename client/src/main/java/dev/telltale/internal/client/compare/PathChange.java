package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.recording.CallPath;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One path of names in two runs, for a differential flame graph. At least one side is there. */
public record PathChange(
        @Nullable CallPath before, @Nullable CallPath after) {
    /** Empty for the root. */
    public String name() {
        return Objects.requireNonNull(after == null ? before : after).name();
    }

    /** Made at each call: the later run's heaviest first, then those that have gone. */
    public List<PathChange> children() {
        List<PathChange> children = new ArrayList<>();
        for (CallPath child : after == null ? List.<CallPath>of() : after.children()) {
            children.add(new PathChange(before == null ? null : before.child(child.name()), child));
        }
        for (CallPath child : before == null ? List.<CallPath>of() : before.children()) {
            if (after == null || after.child(child.name()) == null) {
                children.add(new PathChange(child, null));
            }
        }
        return children;
    }
}
