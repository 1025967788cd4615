package com.example.subject;

import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Name;

/** A periodic Flight Recorder event that declares no period. */
@Name("queue.Depth")
public final class QueueDepth extends Event {
    int waiting = 3;

    public static void register() {
        FlightRecorder.addPeriodicEvent(QueueDepth.class, () -> new QueueDepth().commit());
    }
}
