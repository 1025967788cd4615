package dev.telltale.internal.bench.stress;

import org.openjdk.jcstress.Main;

/** Runs jcstress, which exits with a failure if it sees a forbidden outcome. */
public final class StressSuite {
    private StressSuite() {}

    public static void main(String[] arguments) throws Exception {
        String report = dev.telltale.internal.bench.ProjectDirectory.root()
                .resolve("benchmarks/target/jcstress")
                .toString();
        Main.main(new String[] {
            "-t",
            StressSuite.class.getPackageName(),
            "-m",
            "quick",
            "-jvmArgs",
            "-Xmx512m",
            "-sc",
            "false",
            "-r",
            report
        });
    }
}
