/** What Spring MVC knows about the request that is being served. */
@NullMarked
package dev.telltale.internal.agent.ready.springmvc;

import org.jspecify.annotations.NullMarked;
