/** Keeps the program's classes woven as the rules in force ask, and puts them back afterwards. */
@NullMarked
package dev.telltale.internal.agent.weave;

import org.jspecify.annotations.NullMarked;
