package org.beamwright.bench.service;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.beamwright.bench.Programs;
import org.beamwright.coordinator.http.HttpSettings;
import org.beamwright.core.InputException;

/** A process that this one started. Its output goes to a file. */
final class Child {
    private final Process process;
    private final Path log;

    /** Starts Beamwright. */
    Child(Path log, int heapMb, List<String> arguments) {
        this(log, beamwright(heapMb, arguments));
    }

    /** Starts any program. */
    Child(Path log, List<String> command) {
        this.log = log;
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().remove(HttpSettings.TOKEN_VARIABLE);
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new InputException(
                    "cannot run " + command.get(0) + " (" + e.getMessage() + "); install it, and put it on the PATH",
                    e);
        }
    }

    private static List<String> beamwright(int heapMb, List<String> arguments) {
        // Only workers compute. The others would spend more on optimising their code than on running it.
        int compilerLevel = arguments.get(0).equals("worker") ? 4 : 1;
        return Programs.beamwright(List.of("-Xmx" + heapMb + "m", "-XX:TieredStopAtLevel=" + compilerLevel), arguments);
    }

    /** Waits for a line that has the text, and returns what follows the text. */
    String awaitLine(String text) {
        return Patience.await(log.getFileName() + " to say '" + text + "'", () -> {
            boolean alive = process.isAlive();
            String output = read(log);
            Matcher line = Pattern.compile(Pattern.quote(text) + "(.*)\n").matcher(output);
            if (line.find()) {
                return Optional.of(line.group(1).strip());
            }
            if (!alive) {
                throw new IllegalStateException("a process ended early:\n" + output);
            }
            return Optional.empty();
        });
    }

    /** Sends SIGKILL. */
    void kill() {
        // A browser would outlive its driver.
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }

    void freeze() {
        signal("STOP");
    }

    void thaw() {
        signal("CONT");
    }

    /** Returns the most memory that the process has had, where the system tells. */
    Optional<Long> peakResidentMb() {
        Path status = Path.of("/proc", Long.toString(process.pid()), "status");
        Matcher peak = Pattern.compile("VmHWM:\\s*(\\d+) kB").matcher(Files.exists(status) ? read(status) : "");
        return peak.find() ? Optional.of(Long.parseLong(peak.group(1)) >> 10) : Optional.empty();
    }

    private void signal(String name) {
        try {
            if (new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    != 0) {
                throw new IllegalStateException("SIG" + name + " did not reach process " + process.pid());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
