package dev.telltale.internal.client.live;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamTotals;

/** A console in a process of its own, for tests to stop and kill. It prints its totals once they reach a given number. */
public final class CountingConsole {
    private CountingConsole() {}

    public static void main(String[] arguments) throws Exception {
        Model model = new Model();
        new ProgramDiscovery().resolve(arguments[0]).open(model);
        System.out.println("watching");
        Stage.patiently()
                .until(model::totals, totals -> totals.received() + totals.dropped() >= Long.parseLong(arguments[1]));
        StreamTotals totals = model.totals();
        System.out.println(
                "counted " + (totals.received() + totals.dropped()) + (totals.dropped() > 0 ? " with drops" : ""));
    }
}
