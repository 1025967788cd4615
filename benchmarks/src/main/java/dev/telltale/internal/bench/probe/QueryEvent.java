package dev.telltale.internal.bench.probe;

import jdk.jfr.Event;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

/** The JFR twin of the measured span: a duration, one number and one string. */
@Name(QueryEvent.NAME)
@StackTrace(false)
public final class QueryEvent extends Event {
    public static final String NAME = "bench.Query";

    public String table = "";
    public long rows;
}
