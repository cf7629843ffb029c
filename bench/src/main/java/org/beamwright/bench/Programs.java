package org.beamwright.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.beamwright.cli.Main;

/** Other processes that a benchmark runs. */
public final class Programs {
    private Programs() {}

    /** Returns the command that starts Beamwright with this process's classes, and one thread for its collector. */
    public static List<String> beamwright(List<String> javaOptions, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules",
                "jdk.incubator.vector",
                "-XX:+UseSerialGC",
                "-Djava.awt.headless=true",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(javaOptions);
        command.add(Main.class.getName());
        command.addAll(arguments);
        return command;
    }

    /** Runs a program to its end, and returns its standard output. If it fails, so does this. */
    public static String output(ProcessBuilder program) throws IOException, InterruptedException {
        Process process = program.start();
        try {
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new IllegalStateException(program.command().get(0) + " failed:\n" + output);
            }
            return output;
        } finally {
            process.destroy();
        }
    }
}
