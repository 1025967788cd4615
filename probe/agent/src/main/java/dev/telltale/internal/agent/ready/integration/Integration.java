package dev.telltale.internal.agent.ready.integration;

import java.util.function.Consumer;

/**
 * Support for one library: an entry of the catalogue.
 *
 * @param id unique, in lower case
 * @param label the library's name, as users know it
 * @param installer runs each time that the integration is switched on, and says what to weave
 */
public record Integration(String id, String label, IntegrationKind kind, Consumer<IntegrationSetup> installer) {}
