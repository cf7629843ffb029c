package org.beamwright.core.fluence.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import org.beamwright.core.Internal;

/** Chooses the kernels that suit this processor and this Java, once for a process. */
@Internal
public final class Processor {
    /** Why the vector kernels cannot be used, if they cannot. */
    public static final Optional<String> VECTOR_OBSTACLE = findObstacle();

    public static final Kernels KERNELS = VECTOR_OBSTACLE.isPresent() ? new ScalarKernels() : new VectorKernels();

    private Processor() {}

    private static Optional<String> findObstacle() {
        try {
            Class.forName("jdk.incubator.vector.FloatVector");
        } catch (ClassNotFoundException absent) {
            return Optional.of("Java was started without --add-modules jdk.incubator.vector");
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
