/** What a user stores for all consoles: the settings folder, and the muted findings in it. */
@NullMarked
package dev.telltale.internal.client.settings;

import org.jspecify.annotations.NullMarked;
