package dev.telltale.internal.bench.stress;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Three records race for two chunks. Exactly those that were accepted are drained, whole. */
@JCStressTest
@State
@Outcome(
        id = {"11, 0, 11", "1, 100, 101"},
        expect = Expect.ACCEPTABLE,
        desc = "Two were written and one refused")
@Outcome(expect = Expect.FORBIDDEN, desc = "A record was lost or torn, or the bound was passed")
public class TwoWriters {
    private final Pipe pipe = new Pipe(2);

    @Actor
    public void first(III_Result result) {
        result.r1 = pipe.write(1) + pipe.write(10);
    }

    @Actor
    public void second(III_Result result) {
        result.r2 = pipe.write(100);
    }

    @Arbiter
    public void drained(III_Result result) {
        result.r3 = pipe.drain();
    }
}
