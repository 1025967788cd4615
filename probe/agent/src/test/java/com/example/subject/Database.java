package com.example.subject;

/** What the contract of database clients asks of each one. Each method uses the connection that was opened first. */
public abstract class Database {
    static final String SECRET = "hunter2";

    private static Database current;

    /** Takes the name of a subclass and its address. */
    public static void open(String line) throws Exception {
        String[] words = line.split(" ", 2);
        current = Class.forName("com.example.subject." + words[0])
                .asSubclass(Database.class)
                .getDeclaredConstructor(String.class)
                .newInstance(words[1]);
    }

    /** Tests trace this method, as the parent of the calls. */
    public static Object run(String what) throws Exception {
        return switch (what) {
            case "read" -> current.read();
            case "batch" -> current.batch();
            case "slow" -> current.slow();
            default -> current.fail();
        };
    }

    /** One call that sends {@link #SECRET} as a value, and gets it back. */
    abstract Object read() throws Exception;

    /** Five writes of {@link #SECRET}, sent together. */
    abstract Object batch() throws Exception;

    /** One call that the server takes 100 ms to answer. */
    abstract Object slow() throws Exception;

    /** One call with {@link #SECRET} as a value, which the server refuses as NONSENSE. */
    abstract Object fail() throws Exception;
}
