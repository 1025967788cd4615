package dev.telltale.demo;

/** Numbers and prints invoices. It has the contended lock. */
final class Invoices {
    private int lastNumber;

    /** Only the number needs the lock, but the slow printing is inside it too. */
    synchronized String print(int customer) throws InterruptedException {
        int number = ++lastNumber;
        Remote.call(12, 18);
        return "Invoice " + number + " for customer " + customer + ".\n";
    }
}
