package org.beamwright.cli.calling;

import java.util.List;
import java.util.Objects;
import org.beamwright.cli.cases.CaseMixin;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.formats.text.TextEncoding;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Wraps a command so that bad input ends with its message and status 2, and any other failure with status 1. */
@Internal
public final class CommandLines {
    private CommandLines() {}

    public static CommandLine of(Object command, List<Class<?>> subcommands) {
        CommandLine root = new CommandLine(command);
        subcommands.forEach(root::addSubcommand);
        return root.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((exception, args) -> refuseCall(exception, args))
                .setExecutionStrategy(CommandLines::runWithinMemory)
                .setExecutionExceptionHandler((exception, line, parsed) -> {
                    line.getErr()
                            .println("beamwright: " + Objects.requireNonNullElse(exception.getMessage(), exception));
                    if (System.getenv("BEAMWRIGHT_DEBUG") != null) {
                        exception.printStackTrace(line.getErr());
                    }
                    return exception instanceof InputException ? 2 : 1;
                });
    }

    /** The whole help would push the cause off the screen. */
    private static int refuseCall(ParameterException exception, String[] args) {
        CommandLine line = exception.getCommandLine();
        if (args.length == 0) {
            line.usage(line.getErr());
            return 2;
        }
        line.getErr().println("beamwright: " + exception.getMessage());
        UnmatchedArgumentException.printSuggestions(exception, line.getErr());
        line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
        return 2;
    }

    private static TextEncoding textEncoding(CommandLine.ParseResult parsed) {
        List<CommandLine> commands = parsed.asCommandLineList();
        CommandLine last = commands.get(commands.size() - 1);
        try {
            return CaseMixin.encodingOf(last);
        } catch (InputException e) {
            throw new ParameterException(last, e.getMessage(), e);
        }
    }

    private static int runWithinMemory(CommandLine.ParseResult parsed) {
        try {
            return textEncoding(parsed).during(() -> new CommandLine.RunLast().execute(parsed));
        } catch (OutOfMemoryError e) {
            parsed.commandSpec()
                    .commandLine()
                    .getErr()
                    .println("beamwright: out of memory with a heap of "
                            + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MB; raise it with JAVA_OPTS=-Xmx8g, or use a coarser grid or larger beamlets");
            return 1;
        }
    }
}
