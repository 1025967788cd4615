package dev.telltale.demo;

import java.util.concurrent.Semaphore;

/** Sales reports from the data warehouse. It has the exhausted pool. */
final class Reports {
    private static final int CONNECTIONS = 2;

    private final Semaphore warehouse = new Semaphore(CONNECTIONS, true);

    String sales(int customer) throws InterruptedException {
        warehouse.acquire();
        try {
            // The connection is kept while another service gives the exchange rates.
            Remote.call(25, 35);
            return "Sales to customer " + customer + ".\n";
        } finally {
            warehouse.release();
        }
    }
}
