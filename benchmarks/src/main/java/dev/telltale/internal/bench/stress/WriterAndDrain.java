package dev.telltale.internal.bench.stress;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** The drain runs while a writer links chunks and takes a freed one back. Each record is seen once, whole. */
@JCStressTest
@State
@Outcome(id = "111, 111", expect = Expect.ACCEPTABLE, desc = "The third record got a freed chunk")
@Outcome(id = "11, 11", expect = Expect.ACCEPTABLE, desc = "The third record was refused")
@Outcome(expect = Expect.FORBIDDEN, desc = "A record was lost, repeated or torn")
public class WriterAndDrain {
    private final Pipe pipe = new Pipe(2);

    @Actor
    public void writer(II_Result result) {
        result.r1 = pipe.write(1) + pipe.write(10) + pipe.write(100);
    }

    @Actor
    public void drain(II_Result result) {
        result.r2 = pipe.drain() + pipe.drain();
    }

    @Arbiter
    public void rest(II_Result result) {
        result.r2 += pipe.drain();
    }
}
