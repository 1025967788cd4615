/** Events as the text that logs and webhooks carry: masked, bounded and on one line. */
@NullMarked
package dev.telltale.internal.metrics.text;

import org.jspecify.annotations.NullMarked;
