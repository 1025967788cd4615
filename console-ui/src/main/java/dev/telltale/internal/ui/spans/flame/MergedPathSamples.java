package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The samples in the self time of merged spans.
 *
 * @param byPath keyed as the paths of a merged graph are
 * @param openKey the path whose samples have their frames below them, or null
 */
record MergedPathSamples(
        Map<Long, List<StackSample>> byPath, @Nullable Long openKey) {
    /** An entry names each span once, so the samples of a recursive span go to its outermost call. */
    static MergedPathSamples of(List<ProfileEntry> entries, @Nullable Long openKey) {
        Map<Long, List<StackSample>> byPath = new HashMap<>();
        for (ProfileEntry entry : entries) {
            if (!entry.spans().isEmpty()) {
                long key = 0;
                for (String name : entry.spans()) {
                    key = FlamePath.key(key, name);
                }
                byPath.computeIfAbsent(key, path -> new ArrayList<>()).add(entry.sample());
            }
        }
        return new MergedPathSamples(byPath, openKey);
    }

    List<FlamePath> parts(long key, String name, long selfNanos, long childNanos) {
        return SelfTimeShare.parts(
                key,
                name,
                selfNanos,
                SelfTime.of(byPath.getOrDefault(key, List.of()), selfNanos, childNanos),
                openKey != null && openKey == key);
    }
}
