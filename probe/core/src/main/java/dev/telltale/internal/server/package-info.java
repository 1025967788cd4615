/** The probe's one thread: it owns the socket, drains the buffers and feeds each console. */
@NullMarked
package dev.telltale.internal.server;

import org.jspecify.annotations.NullMarked;
