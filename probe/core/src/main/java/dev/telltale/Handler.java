package dev.telltale;

/**
 * Receives events. Handlers run on the emitting thread, in attach order, so a handler must be quick and thread-safe.
 *
 * <p>A handler that throws is detached from all its events. The other handlers still run, the emitter sees nothing, and
 * {@code telltale.handler.failure} is emitted with the metadata {@code handler}, {@code event}, {@code kind}, {@code
 * reason} and {@code stacktrace}. The handler stays listed as failed, with its cause.
 *
 * <p>A handler may emit, attach and detach. One that emits while 16 handlers deep fails, as it is taken to be in a loop.
 */
@FunctionalInterface
public interface Handler {
    void handle(Event event) throws Exception;
}
