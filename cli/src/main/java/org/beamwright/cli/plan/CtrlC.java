package org.beamwright.cli.plan;

import java.io.PrintWriter;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * While open, makes the first Ctrl-C a request to finish, and the second an exit. A shutdown hook would not do: by then
 * the broker is stopping. sun.misc.Signal is reached by reflection, because naming it is a compiler warning.
 */
final class CtrlC implements AutoCloseable {
    private final PrintWriter err;
    private final @Nullable Object earlier;
    private volatile boolean pressed;

    CtrlC(PrintWriter err) {
        this.err = err;
        earlier = install(this::press);
    }

    boolean pressed() {
        return pressed;
    }

    @Override
    public void close() {
        if (earlier != null) {
            try {
                handle(earlier);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("the same call worked on opening", e);
            }
        }
    }

    private void press() {
        err.println(
                pressed
                        ? "\nbeamwright: stopped before the plan was written"
                        : "\nFinishing the best beams so far. Press Ctrl-C again to stop without a plan.");
        err.flush();
        if (pressed) {
            System.exit(1);
        }
        pressed = true;
    }

    /** Returns the earlier handler, or null where Java lets nobody handle the signal, as under -Xrs. */
    private static @Nullable Object install(Runnable action) {
        try {
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            return handle(MethodHandleProxies.asInterfaceInstance(
                    Class.forName("sun.misc.SignalHandler"), MethodHandles.dropArguments(run, 0, Object.class)));
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    private static Object handle(Object handler) throws ReflectiveOperationException {
        Class<?> signal = Class.forName("sun.misc.Signal");
        return signal.getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
                .invoke(null, signal.getConstructor(String.class).newInstance("INT"), handler);
    }
}
