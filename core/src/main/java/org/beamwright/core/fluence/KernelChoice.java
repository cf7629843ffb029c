package org.beamwright.core.fluence;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Chooses between the vector and the scalar kernels, once for a process. */
public final class KernelChoice {
    private static final Optional<String> OBSTACLE = findObstacle();

    private KernelChoice() {}

    /** Says why this process uses the slower scalar kernels, if it does. */
    public static Optional<String> warning() {
        return OBSTACLE.map(reason -> "fluence optimisation uses scalar code, several times slower, because " + reason);
    }

    static Kernels kernels() {

        return OBSTACLE.isPresent() ? new ScalarKernels() : new VectorKernels();
    }

    private static Optional<String> findObstacle() {
        try {
            Class.forName("jdk.incubator.vector.FloatVector");
        } catch (ClassNotFoundException absent) {
            return Optional.of("Java was started without --add-modules jdk.incubator.vector");
        }
        if (option("UseFMA").equals("false")) {
            return Optional.of("this processor has no fused multiply-add");
        }
        if (option("TieredStopAtLevel").matches("[0-3]")) {
            return Optional.of("-XX:TieredStopAtLevel turns off the compiler that vector code needs");
        }
        return VectorKernels.wideEnough()
                ? Optional.empty()
                : Optional.of("this processor's vectors have fewer than 128 bits");
    }

    private static String option(String name) {
        try {
            HotSpotDiagnosticMXBean options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return options == null ? "" : options.getVMOption(name).getValue();
        } catch (IllegalArgumentException notHotSpot) {
            return "";
        }
    }
}
