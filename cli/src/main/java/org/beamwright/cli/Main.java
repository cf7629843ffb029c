package org.beamwright.cli;

import java.util.List;
import org.beamwright.cli.calling.CommandLines;
import org.beamwright.cli.cases.EvaluateCommand;
import org.beamwright.cli.cases.InspectCommand;
import org.beamwright.cli.cases.PhantomCommand;
import org.beamwright.cli.cases.SolveDijCommand;
import org.beamwright.cli.cluster.BrokerCommand;
import org.beamwright.cli.cluster.CapacityCommand;
import org.beamwright.cli.cluster.WorkerCommand;
import org.beamwright.cli.physics.CommissionCommand;
import org.beamwright.cli.physics.RecomputeCommand;
import org.beamwright.cli.physics.VerifyCommand;
import org.beamwright.cli.physics.WaterTankCommand;
import org.beamwright.cli.plan.CompareCommand;
import org.beamwright.cli.plan.DemoCommand;
import org.beamwright.cli.plan.MachineCommand;
import org.beamwright.cli.plan.PlanCommand;
import org.beamwright.cli.plan.ProtocolCommand;
import org.beamwright.cli.plan.RepeatCommand;
import org.beamwright.cli.plan.WarmUpCommand;
import org.beamwright.cli.service.ServeCommand;
import org.beamwright.cli.solve.SolveCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code beamwright} command. */
@Command(
        name = "beamwright",
        description = "Plans intensity-modulated radiotherapy. Research software, not a medical device.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        usageHelpWidth = 100,
        versionProvider = Version.class,
        footer = {"", "Example:", "  beamwright demo"})
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            PhantomCommand.class,
            PlanCommand.class,
            CompareCommand.class,
            RepeatCommand.class,
            ProtocolCommand.class,
            MachineCommand.class,
            VerifyCommand.class,
            RecomputeCommand.class,
            WaterTankCommand.class,
            CommissionCommand.class,
            SolveCommand.class,
            InspectCommand.class,
            EvaluateCommand.class,
            SolveDijCommand.class,
            BrokerCommand.class,
            WorkerCommand.class,
            WarmUpCommand.class,
            ServeCommand.class,
            CapacityCommand.class,
            CompletionCommand.class);

    private Main() {}

    public static void main(String[] args) {
        // The kernels' indices come from the matrix's own layout, and checking each takes a third of their time. Tests
        // keep the checks.
        System.getProperties().putIfAbsent("jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK", "0");
        System.exit(CommandLines.of(new Main(), commandsFor(args)).execute(args));
    }

    /** Reading the options of every command takes some tenths of a second, and only help and completion need them all. */
    static List<Class<?>> commandsFor(String... args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> args.length > 0
                        && command != CompletionCommand.class
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        return named.isEmpty() ? COMMANDS : named;
    }

    /** Wraps a command so that bad input ends with its message and status 2, and any other failure with status 1. */
    public static CommandLine commandLine(Object command) {
        return CommandLines.of(command, Main.class.equals(command) ? COMMANDS : List.of());
    }
}
