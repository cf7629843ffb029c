package org.beamwright.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.beamwright.cli.Main;
import org.junit.jupiter.api.Test;

/** Holds today's code to the lists of what was released. With -Drelease.record, it then writes them anew. */
class ReleasedSurfaceTest {
    private static final List<JavaClass> CLASSES = JavaSurface.libraryClasses();

    @Test
    void everyReleasedTypeAndMemberIsKept() throws IOException {
        holdTo("java.txt", JavaSurface.of(CLASSES));
    }

    @Test
    void everyReleasedMessageKeepsItsMeaning() throws Exception {
        holdTo("messages.txt", MessageSurface.of(CLASSES));
    }

    @Test
    void everyReleasedCommandAndOptionIsKept() throws IOException {
        holdTo(
                "commands.txt",
                CallSurface.ofCommands(Main.commandLine(Main.class).getCommandSpec()));
    }

    @Test
    void everyReleasedRouteIsKept() throws IOException {
        holdTo("routes.txt", CallSurface.ofRoutes());
    }

    private static void holdTo(String name, Surface today) throws IOException {
        Path list = Released.FOLDER.resolve(name);
        assertThat(Surface.parse(Files.readString(list)).breaksIn(today))
                .as("breaks of what %s lists as released; docs/compatibility.md says what to do instead", name)
                .isEmpty();
        if (Boolean.getBoolean("release.record")) {
            Files.writeString(list, today.text());
        }
    }
}
