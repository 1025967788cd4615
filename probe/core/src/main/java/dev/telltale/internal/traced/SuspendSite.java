package dev.telltale.internal.traced;

import dev.telltale.internal.woven.KotlinContinuations;

/** One traced Kotlin suspend function. */
record SuspendSite(TracedSite traced, KotlinContinuations continuations) {}
