/** Commands that show stack samples and threads. */
@NullMarked
package dev.telltale.internal.repl.profile;

import org.jspecify.annotations.NullMarked;
