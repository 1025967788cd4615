package dev.telltale.internal.traced;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Event;
import dev.telltale.Telltale;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class UndecidedCallTest {
    private final List<Event> events = new ArrayList<>();

    @AfterEach
    void detach() {
        Telltale.detach("undecided");
    }

    @Test
    void aHandEmittedPairThatBeganOutsideItCanEndInsideIt() {
        Telltale.span("undecided.job");
        Telltale.attach("undecided", "undecided.**", events::add);

        Telltale.event("undecided.job.start").emit();
        UndecidedCall call = new UndecidedCall();
        Telltale.event("undecided.job.stop").emit();
        call.leaveThread();

        assertThat(events.get(1).spanId()).isEqualTo(events.get(0).spanId()).isNotZero();
    }
}
