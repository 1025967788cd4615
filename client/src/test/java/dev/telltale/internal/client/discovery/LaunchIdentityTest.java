package dev.telltale.internal.client.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LaunchIdentityTest {
    private static final Map<String, String> FILES = Map.of(
            "/tmp/idea_arg_file111111", "-classpath\n\"/my shop/classes\"\n",
            "/tmp/idea_arg_file222222", "# written by the IDE\n-classpath \"/my shop/classes\"\n",
            "other.args", "-cp /billing/classes");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -jar app.jar | -Xmx2g -jar app.jar | SAME
            -agentlib:jdwp=address=41001 -cp c a.App | -agentlib:jdwp=address=41777 -cp c a.App | SAME
            -javaagent:idea_rt.jar=40001 -Dcom.sun.management.jmxremote.port=1 a.App | -javaagent:idea_rt.jar=40002 -Dcom.sun.management.jmxremote.port=2 a.App | SAME
            @/tmp/idea_arg_file111111 a.App | @/tmp/idea_arg_file222222 a.App | SAME
            -cp /tmp/classpath1234567.jar a.App | -cp /tmp/classpath7654321.jar a.App | SAME
            -jar /p/target/surefire/surefirebooter-20260101_3.jar 10-11-12_1-jvmRun1 | -jar /p/target/surefire/surefirebooter-20260102_5.jar 10-15-19_7-jvmRun1 | SAME
            @/tmp/idea_arg_file111111 a.App | @other.args a.App | OTHER_ARGUMENTS
            -jar app.jar --server.port=8081 | -jar app.jar --server.port=8082 | OTHER_ARGUMENTS
            -Dserver.port=8081 -jar app.jar | -Dserver.port=8082 -jar app.jar | OTHER_ARGUMENTS
            -jar app.jar --customer=1234567 | -jar app.jar --customer=7654321 | OTHER_ARGUMENTS
            -cp c a.App | -cp c b.App | DIFFERENT
            """)
    void onlyWhatLaunchersChangeIsIgnored(String first, String second, LaunchIdentity.Match expected) {
        assertThat(identity(first, "/shop").match(identity(second, "/shop"))).isEqualTo(expected);
    }

    @Test
    void anotherDirectoryIsAnotherProgramAndAnUnknownOneIsNotGuessed() {
        assertThat(identity("-jar app.jar", "/shop").match(identity("-jar app.jar", "/billing")))
                .isEqualTo(LaunchIdentity.Match.DIFFERENT);
        assertThat(identity("-cp classes a.App", "").match(identity("-cp classes a.App", "")))
                .isEqualTo(LaunchIdentity.Match.UNKNOWN_DIRECTORY);
        assertThat(identity("-cp /shop/classes a.App", "").match(identity("-cp /shop/classes a.App", "")))
                .isEqualTo(LaunchIdentity.Match.SAME);
    }

    @Test
    void aDeletedArgumentFileIsReplacedByWhatTheJvmPublishes() {
        JavaCommand command = JavaCommand.of(
                List.of("@gone"),
                name -> "",
                Map.of(
                        "sun.rt.javaCommand",
                        "a.App x",
                        "java.rt.vmArgs",
                        "-Dp=1",
                        "java.property.java.class.path",
                        "c"));

        assertThat(LaunchIdentity.of(command, "/shop")).isEqualTo(identity("-Dp=1 -cp c a.App x", "/shop"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            org.codehaus.plexus.classworlds.launcher.Launcher clean -q -s secret test | /w/shop | shop (Maven clean test) | BUILD
            -Dmaven.multiModuleProjectDirectory=/w/shop org.codehaus.plexus.classworlds.launcher.Launcher exec:java | '' | shop (Maven exec:java) | APPLICATION
            -jar /w/shop/target/surefire/surefirebooter-1_3.jar /w/shop/target/surefire | '' | shop tests (Surefire) | APPLICATION
            -jar /w/shop/gradle/wrapper/gradle-wrapper.jar bootRun | /w/shop | shop (Gradle bootRun) | BUILD
            org.gradle.launcher.daemon.bootstrap.GradleDaemon 8.5 | /home/.gradle/daemon/8.5 | Gradle daemon | DAEMON
            dev.telltale.internal.repl.Main mcp | /home/shop | Telltale console | DAEMON
            worker.org.gradle.process.internal.worker.GradleWorkerMain 'Gradle Test Executor 3' | /w/shop | shop tests (Gradle) | APPLICATION
            worker.org.gradle.process.internal.worker.GradleWorkerMain 'Gradle Worker Daemon 1' | /w/workers | Gradle worker | DAEMON
            com.intellij.rt.junit.JUnitStarter -ideVersion5 -junit5 com.acme.OrderTest,totals | /w/shop | OrderTest (IntelliJ) | APPLICATION
            com.intellij.rt.execution.CommandLineWrapper /tmp/idea_classpath1 com.acme.Shop | /w/shop | Shop | APPLICATION
            org.eclipse.jdt.internal.junit.runner.RemoteTestRunner -loaderpluginname org.eclipse.jdt.junit5.Loader -classNames a.CartTest | /w/shop | CartTest (Eclipse) | APPLICATION
            org.jetbrains.jps.cmdline.Launcher a.jar | /w | IntelliJ build | DAEMON
            org.springframework.boot.loader.launch.JarLauncher | /srv/shop | shop (Spring Boot) | APPLICATION
            """)
    void aLauncherIsNamedByItsProjectOrClass(String line, String directory, String name, Program.Purpose purpose) {
        JavaCommand command = command(line);
        KnownLauncher launcher = KnownLauncher.of(command).orElseThrow();

        assertThat(launcher.programName(command, directory)).isEqualTo(name);
        assertThat(launcher.purpose(command)).isEqualTo(purpose);
    }

    @Test
    void anApplicationsOwnLauncherKeepsItsName() {
        assertThat(KnownLauncher.of(command("com.acme.Launcher"))).isEmpty();
    }

    private static LaunchIdentity identity(String line, String directory) {
        return LaunchIdentity.of(command(line), directory);
    }

    private static JavaCommand command(String line) {
        return JavaCommand.of(JavaCommand.split(line), name -> FILES.getOrDefault(name, ""), Map.of());
    }
}
