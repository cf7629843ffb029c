package org.beamwright.cli;

import org.beamwright.cli.cluster.BrokerCommand;
import org.beamwright.cli.cluster.CapacityCommand;
import org.beamwright.cli.cluster.WorkerCommand;
import org.beamwright.core.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code beamwright} command. */
@Command(
        name = "beamwright",
        description = "Plans intensity-modulated radiotherapy. Research software, not a medical device.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        version = "beamwright 0.1.0",
        subcommands = {
            BrokerCommand.class,
            WorkerCommand.class,
            CapacityCommand.class,
        })
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.exit(commandLine(new Main()).execute(args));
    }

    /** Wraps a command so that bad input ends with its message and status 2, and any other failure with status 1. */
    public static CommandLine commandLine(Object command) {
        return new CommandLine(command)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((exception, line, parsed) -> {
                    line.getErr().println("beamwright: " + exception.getMessage());
                    if (System.getenv("BEAMWRIGHT_DEBUG") != null) {
                        exception.printStackTrace(line.getErr());
                    }
                    return exception instanceof InputException ? 2 : 1;
                });
    }
}
