/** The goals of the Maven plugin. */
@NullMarked
package dev.telltale.internal.maven;

import org.jspecify.annotations.NullMarked;
