package org.beamwright.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Shows that the guard tells a break from a harmless change. */
class SurfaceTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            class A { public void f() {} }       | class A {}                                  | is gone
            class A { public void f() {} }       | class A { protected void f() {} }           | newly protected
            class A { protected void f() {} }    | class A { public void f() {} }              |
            class A { public void f() {} }       | class A { public final void f() {} }        | newly final
            class A { public void f() {} }       | class A { public static void f() {} }       | is gone
            class A { public void f() {} }       | class A { public void f() throws Exception {} } | is gone
            class A { public void f() {} }       | class A { @Internal public void f() {} }    | is gone
            class A { @Internal public int n; }  | class A {}                                  |
            class A { public List<Long> n; }     | class A { public List<Short> n; }           | is gone
            class A { public void f() {} }       | class A extends B {} class B { public void f() {} } |
            class A {}                           | final class A {}                            | newly final
            class A {}                           | abstract class A {}                         | newly abstract
            class A implements Cloneable {}      | class A {}                                  | is gone
            @Internal class A { public int n; }  | class A {}                                  |
            record A(int n) {}                   | record A(int n, int m) {}                   | is gone
            record A(int n) {}                   | record A(int n, int m) { public A(int n) { this(n, 0); } } |
            enum A { X, Y }                      | enum A { X, Z }                             | is gone
            interface A {}                       | interface A { void f(); }                   | newly abstract
            interface A {}                       | interface A { @Internal void f(); }         | newly abstract
            interface A {}                       | interface A extends Runnable {}             | newly abstract
            interface A { void f(); }            | interface A { default void f() {} default void g() {} } |
            """)
    void aChangeOfJavaIsJudged(String before, String after, String expected) throws IOException {
        List<String> breaks = Surface.parse(compiled(before).text()).breaksIn(compiled(after));

        if (expected == null) {
            assertThat(breaks).isEmpty();
        } else {
            assertThat(breaks).singleElement().asString().contains(expected);
        }
    }

    @Test
    void anOptionMayBeAddedButNotRequiredOrRenamed() {
        OptionSpec.Builder seed = OptionSpec.builder("--seed").type(int.class);
        OptionSpec.Builder engine = OptionSpec.builder("--engine").type(String.class);
        Surface before = command(seed);

        assertThat(before.breaksIn(command(seed, engine))).isEmpty();
        assertThat(before.breaksIn(command(engine))).contains("plan: '--seed' is gone or has changed");
        assertThat(before.breaksIn(command(seed, engine.required(true))))
                .containsExactly("plan: '--engine' is newly required");
    }

    private static Surface command(OptionSpec.Builder... options) {
        CommandSpec command = CommandSpec.create().name("plan");
        for (OptionSpec.Builder option : options) {
            command.addOption(option.build());
        }
        return CallSurface.ofCommands(command);
    }

    private Surface compiled(String declaration) throws IOException {
        Path classes = Files.createTempDirectory(folder, "classes");
        Path source = Files.writeString(
                classes.resolve("A.java"),
                "package org.beamwright.sample; import java.util.List; import org.beamwright.core.Internal; public "
                        + declaration);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", classes.toString(), source.toString()))
                .isZero();
        ClassLoader usual = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()}, usual)) {
            // ArchUnit reflects through the thread's loader.
            Thread.currentThread().setContextClassLoader(loader);
            return JavaSurface.of(new ClassFileImporter().importPath(classes));
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }
}
