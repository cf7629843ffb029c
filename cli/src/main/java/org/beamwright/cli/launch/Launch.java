package org.beamwright.cli.launch;

import org.beamwright.cli.Main;

/** The entry point of the packaged program. */
public final class Launch {
    private Launch() {}

    public static void main(String[] args) {
        loadVectorModule();
        Main.main(args);
    }

    /**
     * Loads the module as the JVM loads its own agents' modules. With --add-modules, every run would print a warning that
     * no option turns off, and a Java without the module would not start. The jar's manifest exports this package to us.
     */
    private static void loadVectorModule() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException absent) {
            // The scalar kernels take over, and the commands that use them say so.
        }
    }
}
