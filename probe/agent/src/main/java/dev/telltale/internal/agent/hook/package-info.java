/** What woven code calls, and the guard that keeps it from calling itself or hurting the program. */
@NullMarked
package dev.telltale.internal.agent.hook;

import org.jspecify.annotations.NullMarked;
