package dev.telltale.internal.value;

/** Converts a float to the double with the same decimal digits. A cast would turn 1.1f into 1.100000023841858. */
public final class Floats {
    /** Below this, every whole number is exact as a float. */
    private static final int EXACT_WHOLE_NUMBERS = 1 << 24;

    private Floats() {}

    public static double toDouble(float value) {
        boolean exact = value == (int) value && Math.abs(value) < EXACT_WHOLE_NUMBERS;
        return exact ? value : Double.parseDouble(Float.toString(value));
    }

    /** As {@link Number#doubleValue}, but a Float keeps its decimal digits. */
    public static double doubleValue(Number number) {
        return number instanceof Float single ? toDouble(single) : number.doubleValue();
    }
}
