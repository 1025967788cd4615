/** Micrometer Observations as Telltale spans. Spring Boot needs no code; elsewhere, register {@link dev.telltale.micrometer.TelltaleObservationHandler}. */
@NullMarked
package dev.telltale.micrometer;

import org.jspecify.annotations.NullMarked;
