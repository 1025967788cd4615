package dev.telltale.junit;

import java.util.Optional;

/** One condition of an {@link Expected}. */
interface Check {
    /** Why the node fails the condition; empty if it passes. */
    Optional<String> mismatch(EventNode node);
}
