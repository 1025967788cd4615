package dev.telltale.internal.repl.text;

/** What a piece of text is. Terminals show it in their own palette, so it suits light and dark backgrounds. */
public enum Style {
    PLAIN(""),
    STRONG("1"),
    DIM("2"),
    /** The name of an event, a span or a program. */
    NAME("36"),
    /** Something to type. */
    COMMAND("1;34"),
    GOOD("32"),
    WARNING("33"),
    ERROR("31"),
    BAR("34"),
    SELECTED("7"),
    FLAME_1("30;43"),
    FLAME_2("30;46"),
    FLAME_3("30;42"),
    FLAME_4("97;44"),
    FLAME_5("97;45");

    private final String code;

    Style(String code) {
        this.code = code;
    }

    String paint(String text) {
        return code.isEmpty() ? text : "\u001b[" + code + "m" + text + "\u001b[0m";
    }
}
