/** The page of one request, below its graph: its time, queries, remote calls, log lines and exceptions. */
@NullMarked
package dev.telltale.internal.ui.spans.page;

import org.jspecify.annotations.NullMarked;
