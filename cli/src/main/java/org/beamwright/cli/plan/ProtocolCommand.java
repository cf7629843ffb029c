package org.beamwright.cli.plan;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.formats.protocol.ProtocolFile;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.TextTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code protocol} command. */
@Command(
        name = "protocol",
        description = "Lists the built-in protocols, prints one to start from, or checks a protocol file.",
        footer = {"", "Examples:", "  beamwright protocol lung > my-lung.yaml", "  beamwright protocol my-lung.yaml"})
public final class ProtocolCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "PROTOCOL",
            description = "A built-in name, or a file to print as it is understood, with its defaults filled in.")
    private @Nullable String protocol;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        if (protocol == null) {
            out.print(TextTable.format(
                    List.of("Protocol", "Fractions", "Targets"),
                    ProtocolFile.BUILT_IN.stream().map(ProtocolCommand::row).toList()));
        } else if (ProtocolFile.BUILT_IN.contains(protocol.toLowerCase(Locale.ROOT))) {
            out.print(ProtocolFile.builtInText(protocol));
        } else {
            out.print(ProtocolFile.toYaml(ProtocolFile.read(protocol)));
        }
        out.flush();
    }

    private static List<String> row(String name) {
        Protocol builtIn = ProtocolFile.builtIn(name);
        return List.of(
                name,
                Integer.toString(builtIn.fractions()),
                builtIn.targets().stream()
                        .map(target -> target.name() + " " + Decimals.plain(target.prescriptionGy()) + " Gy")
                        .collect(Collectors.joining(", ")));
    }
}
