package dev.telltale.internal.weaver;

/**
 * The code that goes around a method's body. One reference, the state, is carried from the entry to whichever exit is
 * taken. Exactly one exit runs for each entry that completes.
 */
public interface MethodAdvice {
    /**
     * Emits what runs before the body, and leaves the state on the stack. In a constructor that is after the call of
     * {@code super} or {@code this}. It may branch, if it calls {@link AdviceWriter#frame} at each target.
     */
    void enter(AdviceWriter code);

    /**
     * Emits what runs before each return, without branches. It takes the state, on top, and leaves the result that lies
     * under it; a void method has none.
     */
    void returned(AdviceWriter code);

    /** Emits what runs when the body throws, without branches. It takes the throwable and the state, on top. */
    void thrown(AdviceWriter code);
}
