package dev.telltale.internal.agent.start.relay;

/** What a relay tells its observer. A positive number is the size of a request. The compiler copies these constants. */
public final class RelaySignal {
    public static final long NEXT = -1;
    public static final long DELIVERED = -2;

    /** Comes with the error, or with null. */
    public static final long TERMINATED = -3;

    public static final long CANCELLED = -4;

    private RelaySignal() {}
}
