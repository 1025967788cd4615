/** The Profile view: merged stack samples, as a flame graph and as a table of methods. */
@NullMarked
package dev.telltale.internal.ui.profile;

import org.jspecify.annotations.NullMarked;
