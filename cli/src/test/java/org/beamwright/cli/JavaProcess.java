package org.beamwright.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Java processes that have today's classes. */
public final class JavaProcess {
    private JavaProcess() {}

    /** Returns the option that suits a command. Only a worker computes enough to repay the optimising compiler. */
    public static String compilerFor(String command) {
        return "-XX:TieredStopAtLevel=" + (command.equals("worker") ? 4 : 1);
    }

    /** Takes any options for Java, then the main class and its arguments. */
    public static ProcessBuilder of(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules",
                "jdk.incubator.vector",
                "-Djava.awt.headless=true",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }
}
