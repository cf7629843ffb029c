package org.beamwright.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.beamwright.cli.plan.PlanCommand;
import org.junit.jupiter.api.Test;

class MainTest {
    @Test
    void aCallThatNamesItsCommandLoadsNoOther() {
        assertThat(Main.commandsFor("plan", "verify")).containsExactly(PlanCommand.class);
    }

    @Test
    void helpCompletionAndAMisspeltCommandSeeThemAll() {
        int all = Main.commandLine(Main.class).getSubcommands().size();
        assertThat(Main.commandsFor()).hasSize(all);
        assertThat(Main.commandsFor("--help", "plan")).hasSize(all);
        assertThat(Main.commandsFor("completion")).hasSize(all);
        assertThat(Main.commandsFor("plna")).hasSize(all);
    }
}
