/** The MCP server, through which a coding assistant runs a few commands. */
@NullMarked
package dev.telltale.internal.mcp;

import org.jspecify.annotations.NullMarked;
