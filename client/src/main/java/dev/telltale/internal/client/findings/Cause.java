package dev.telltale.internal.client.findings;

import dev.telltale.internal.protocol.sample.CallStack;
import java.util.List;

/**
 * A finding, with the other places in the code that it explains.
 *
 * @param explains such as where the holder of a lock spends its time. A smaller finding there is the same cause
 */
record Cause(Finding finding, List<CallStack> explains) {
    Cause(Finding finding) {
        this(finding, List.of());
    }
}
