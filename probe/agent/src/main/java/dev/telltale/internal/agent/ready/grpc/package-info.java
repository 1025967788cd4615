/** Spans for gRPC servers and clients. The hooks are above the transport, so they cover every one. */
@NullMarked
package dev.telltale.internal.agent.ready.grpc;

import org.jspecify.annotations.NullMarked;
