/** The first screen: routes, jobs, threads and statements, and where their time goes. */
@NullMarked
package dev.telltale.internal.ui.overview;

import org.jspecify.annotations.NullMarked;
