package dev.telltale.internal.context;

/** Makes the probe's own threads. */
public final class DaemonThreads {
    private DaemonThreads() {}

    /** An unstarted daemon thread that inherits nothing from the application: no thread locals, and no context class loader. */
    public static Thread newThread(String name, Runnable task) {
        Thread thread = new Thread(null, task, name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(null);
        return thread;
    }
}
