package org.beamwright.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code completion} command. */
@Command(
        name = "completion",
        description = "Prints a script that completes commands and options in bash and zsh.",
        footer = {"", "Example:", "  source <(beamwright completion)"})
final class CompletionCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        // The script's lines end in "\n" on every system.
        spec.commandLine()
                .getOut()
                .print(AutoComplete.bash("beamwright", spec.root().commandLine()) + "\n");
        spec.commandLine().getOut().flush();
    }
}
