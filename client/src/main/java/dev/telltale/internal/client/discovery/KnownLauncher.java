package dev.telltale.internal.client.discovery;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A main class that starts other code, so that its own name says nothing about the program. */
enum KnownLauncher {
    MAVEN_DAEMON("Maven daemon", Role.DAEMON, "org\\.mvndaemon\\..*|.*\\.RemoteMavenServer\\d*"),
    MAVEN(
            "Maven",
            Role.BUILD,
            "org\\.codehaus\\.(plexus\\.classworlds\\.launcher|classworlds)\\.Launcher|.*\\.MavenWrapperMain"),
    GRADLE_DAEMON("Gradle daemon", Role.DAEMON, "org\\.gradle\\.launcher\\.daemon\\..*"),
    GRADLE(
            "Gradle",
            Role.BUILD,
            "org\\.gradle\\.(launcher\\.GradleMain|wrapper\\.GradleWrapperMain)|(.*/)?gradle-(wrapper|gradle-cli-main|launcher)[^/]*\\.jar"),
    GRADLE_WORKER("Gradle worker", Role.DAEMON, ".*\\.GradleWorkerMain (?!.*Test Executor).*"),
    GRADLE_TESTS("Gradle", Role.TESTS, ".*\\.GradleWorkerMain"),
    SUREFIRE("Surefire", Role.TESTS, "(.*/)?surefirebooter[^/]*\\.jar|.*\\.surefire\\.booter\\.ForkedBooter"),
    JAVAC("javac", Role.BUILD, "(jdk\\.compiler/)?com\\.sun\\.tools\\.javac\\.Main"),
    KOTLIN_DAEMON("Kotlin daemon", Role.DAEMON, ".*\\.KotlinCompileDaemon"),
    INTELLIJ_BUILD("IntelliJ build", Role.DAEMON, "org\\.jetbrains\\.jps\\.cmdline\\.Launcher"),
    INTELLIJ_IDE("IntelliJ IDEA", Role.DAEMON, "com\\.intellij\\.idea\\.Main"),
    INTELLIJ_TESTS("IntelliJ", Role.TESTS, "com\\.intellij\\.rt\\..*(JUnitStarter|RemoteTestNGStarter)"),
    INTELLIJ_APPLICATION(
            "IntelliJ",
            Role.APPLICATION,
            "com\\.intellij\\.rt\\.execution\\.(application\\.AppMain(V2)?|CommandLineWrapper)"),
    ECLIPSE_TESTS("Eclipse", Role.TESTS, "org\\.eclipse\\.jdt\\.internal\\.junit\\.runner\\.RemoteTestRunner"),
    ECLIPSE_IDE(
            "Eclipse",
            Role.DAEMON,
            "org\\.eclipse\\.equinox\\.launcher\\.Main|(.*/)?org\\.eclipse\\.equinox\\.launcher[^/]*\\.jar"),
    TELLTALE("Telltale console", Role.DAEMON, "dev\\.telltale\\.internal\\.repl\\.Main|(.*/)?lib/telltale\\.jar"),
    SPRING_BOOT("Spring Boot", Role.APPLICATION, "org\\.springframework\\.boot\\.loader\\..*Launcher");

    private static final Pattern CLASS_NAME = Pattern.compile("(?:[a-z_][\\w$]*\\.)*([A-Z][\\w$]*)(?:[,:#].*)?");
    private static final Pattern GRADLE_PROJECT = Pattern.compile("(.*)[/\\\\]build[/\\\\]tmp[/\\\\].*");

    private final String label;
    private final Role role;
    private final Pattern command;

    private enum Role {
        APPLICATION,
        TESTS,
        BUILD,
        DAEMON
    }

    KnownLauncher(String label, Role role, String main) {
        this.label = label;
        this.role = role;
        this.command = Pattern.compile("(?:" + main + ")(?: .*)?", Pattern.DOTALL);
    }

    static Optional<KnownLauncher> of(JavaCommand command) {
        String main = command.main().replace('\\', '/');
        if (!command.property("mvnd.id").isEmpty()) {
            return Optional.of(MAVEN_DAEMON);
        }
        // Only the arguments tell Gradle's test workers from its compilers.
        String text = main.endsWith(".GradleWorkerMain") ? main + " " + String.join(" ", command.arguments()) : main;
        return Stream.of(values())
                .filter(launcher -> launcher.command.matcher(text).matches())
                .findFirst();
    }

    /** Maven runs tests in its own JVM if it is told not to fork. Gradle always forks. */
    boolean mayRunUserCode() {
        return role == Role.APPLICATION || role == Role.TESTS || this == MAVEN || this == MAVEN_DAEMON;
    }

    boolean runsTests() {
        return role == Role.TESTS;
    }

    /** Maven is a tool too, unless a goal runs the application inside Maven's own JVM. */
    Program.Purpose purpose(JavaCommand command) {
        return switch (role) {
            case APPLICATION, TESTS -> Program.Purpose.APPLICATION;
            case DAEMON -> Program.Purpose.DAEMON;
            case BUILD ->
                command.arguments().stream()
                                .anyMatch(goal -> goal.matches("(.*:)?(exec:java(@.*)?|(jetty|tomcat\\d*):run.*)"))
                        ? Program.Purpose.APPLICATION
                        : Program.Purpose.BUILD;
        };
    }

    /** Such as {@code shop (Maven test)}, {@code shop tests (Surefire)} or {@code OrderTest (IntelliJ)}. */
    String programName(JavaCommand command, String directory) {
        Matcher gradleProject = GRADLE_PROJECT.matcher(command.property("org.gradle.internal.worker.tmpdir"));
        String project = Stream.of(
                        directory,
                        command.property("maven.multiModuleProjectDirectory"),
                        gradleProject.matches() ? gradleProject.group(1) : "",
                        command.main().replaceFirst("[/\\\\]target[/\\\\]surefire.*|^[^/\\\\]*$", ""))
                .map(path -> path.replaceFirst(".*[/\\\\]", ""))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse("");
        return switch (role) {
            case DAEMON -> label;
            case BUILD -> within(project, (label + " " + firstGoals(command)).strip());
            case TESTS -> within(namedClass(command).orElse((project + " tests").strip()), label);
            case APPLICATION ->
                this == SPRING_BOOT
                        ? within(project, label)
                        : namedClass(command).orElse(within(project, label));
        };
    }

    /** The class that an IDE's launcher was given. */
    private Optional<String> namedClass(JavaCommand command) {
        return this == SUREFIRE || this == GRADLE_TESTS
                ? Optional.empty()
                : command.arguments().stream()
                        .filter(word -> !word.startsWith("org.eclipse."))
                        .map(CLASS_NAME::matcher)
                        .filter(Matcher::matches)
                        .map(name -> name.group(1))
                        .findFirst();
    }

    /** A word after an option may be its value, such as a password, so only well-known goals are shown then. */
    private static String firstGoals(JavaCommand command) {
        List<String> goals = new ArrayList<>();
        boolean afterOption = false;
        for (String word : command.arguments()) {
            afterOption |= word.startsWith("-");
            if (word.matches(
                    afterOption
                            ? "test|verify|install|package|build|check|run|bootRun|[a-z-]+:(run|java|dev)"
                            : "[:\\w-]+")) {
                goals.add(word);
            }
        }
        return String.join(" ", goals.subList(0, Math.min(2, goals.size())));
    }

    private static String within(String subject, String tool) {
        return subject.isEmpty() ? tool : subject + " (" + tool + ")";
    }
}
