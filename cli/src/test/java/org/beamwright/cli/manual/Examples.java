package org.beamwright.cli.manual;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.beamwright.cli.JavaProcess;
import org.beamwright.cli.Main;
import org.beamwright.cli.plan.Call;

/**
 * Runs the manual's shell examples in order in the working folder, as a reader would, but coarsely and on free ports. Beamwright's own commands
 * run in this process, so that Java compiles them once.
 */
final class Examples {
    private static final Map<String, String> PLAN = Map.of(
            "--beamlet",
            "15",
            "--budget",
            "6",
            "--max-segments",
            "3",
            "--search-voxels",
            "200",
            "--engine",
            "pencil-beam");

    /** By command, the options that replace the example's. */
    private static final Map<String, Map<String, String>> COARSE = Map.of(
            "demo", PLAN,
            "plan", with(PLAN, "--grid", "12"),
            "verify", Map.of("--noise", "10"),
            "recompute", Map.of("--noise", "10", "--grid", "12"),
            "water-tank", Map.of("--histories", "2e5"),
            "commission", Map.of("--histories", "1e6"));

    private static final Pattern PORT = Pattern.compile("\\b(8080|9092)\\b");

    private final List<Process> servers = new ArrayList<>();
    private final Map<String, String> ports = new HashMap<>();

    private boolean failed;

    /** Takes the project's root. */
    public static void main(String[] args) {
        Examples examples = new Examples();
        for (Path page : Manual.pages(Path.of(args[0]))) {
            for (Manual.Block block : Manual.isBenchmarks(page) ? List.<Manual.Block>of() : Manual.blocks(page)) {
                try {
                    examples.follow(block);
                } catch (Exception e) {
                    System.out.println("FAILED in " + page.getFileName() + ": " + e);
                    examples.failed = true;
                }
            }
            examples.stopServers();
        }
        System.exit(examples.failed ? 1 : 0);
    }

    private void follow(Manual.Block block) throws Exception {
        if (block.note().startsWith("file: ")) {
            Files.writeString(Path.of(block.note().substring("file: ".length())), block.text());
        } else if (block.language().equals("sh") && !block.note().startsWith("not run")) {
            for (String line : block.text().replace("\\\n", " ").lines().toList()) {
                run(PORT.matcher(line.replaceAll("\\s+# .*", "").strip())
                        .replaceAll(port -> freePortFor(port.group())));
            }
        }
    }

    private void run(String line) throws Exception {
        System.out.println(LocalTime.now(ZoneOffset.UTC).withNano(0) + " $ " + line);
        if (line.startsWith("kill ")) {
            stopServers();
        } else if (line.startsWith("./beamwright ") && line.endsWith("&")) {
            serve(words(line.substring(0, line.length() - 1)));
        } else if (line.startsWith("./beamwright ")) {
            String[] parts = line.split(" > ", -1);
            String output = beamwright(words(parts[0]));
            if (parts.length > 1) {
                Files.writeString(Path.of(parts[1]), output);
            }
        } else if (!line.isEmpty() && !line.equals("mvn verify")) {
            bash(line);
        }
    }

    private static String beamwright(List<String> words) {
        COARSE.getOrDefault(words.get(0), Map.of()).forEach((option, value) -> {
            int given = words.indexOf(option);
            if (given >= 0) {
                words.subList(given, given + 2).clear();
            }
            words.addAll(List.of(option, value));
        });
        Call call = Call.of(words.toArray());
        if (call.status() != 0) {
            throw new IllegalStateException(call.out() + "\n" + call.err());
        }
        return call.out();
    }

    private void serve(List<String> words) throws IOException {
        if (words.get(0).equals("serve")) {
            words.addAll(List.of("--port", freePortFor("8080")));
        }
        Process server =
                java(Main.class, words, JavaProcess.compilerFor(words.get(0))).start();
        servers.add(server);
        BufferedReader output = server.inputReader(StandardCharsets.UTF_8);
        if (output.lines()
                .peek(System.out::println)
                .noneMatch(said -> said.matches("(broker|worker|service) ready.*"))) {
            throw new IllegalStateException("it ended before it was ready");
        }
    }

    private void stopServers() {
        servers.forEach(server -> server.destroyForcibly().onExit().join());
        servers.clear();
        ports.clear();
    }

    private String freePortFor(String usual) {
        return ports.computeIfAbsent(usual, key -> {
            try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                return Integer.toString(socket.getLocalPort());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Returns the arguments as the shell would pass them. */
    private static List<String> words(String command) throws Exception {
        return new ArrayList<>(bash("printf '%s\\n' " + command).lines().skip(1).toList());
    }

    private static String bash(String line) throws Exception {
        Process shell = new ProcessBuilder("bash", "-o", "pipefail", "-c", line)
                .redirectErrorStream(true)
                .start();
        String output = new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (shell.waitFor() != 0) {
            throw new IllegalStateException(output);
        }
        return output;
    }

    static ProcessBuilder java(Class<?> main, List<String> arguments, String compilerOption) {
        ProcessBuilder java = JavaProcess.of("-Xmx2g", compilerOption, main.getName());
        java.command().addAll(arguments);
        return java.redirectErrorStream(true);
    }

    private static Map<String, String> with(Map<String, String> options, String option, String value) {
        Map<String, String> more = new HashMap<>(options);
        more.put(option, value);
        return more;
    }
}
