package org.beamwright.worker;

import java.net.InetAddress;
import java.net.UnknownHostException;
import org.beamwright.core.InputException;

/**
 * How a worker runs.
 *
 * @param threads how many tasks it runs at once, and how many threads one task may use
 * @param cacheBytes the most that its cache of beams may hold
 */
public record WorkerSettings(String name, int threads, long cacheBytes) {
    public static final int MAX_THREADS = 256;

    public WorkerSettings {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new InputException("--threads must be 1 to " + MAX_THREADS + ", not " + threads);
        }
    }

    /** Gives the cache a quarter of the heap, which leaves room for a final plan's matrix and factorisation. */
    public static WorkerSettings of(String name, int threads) {
        return new WorkerSettings(name, threads, Runtime.getRuntime().maxMemory() / 4);
    }

    public static String hostAndProcess() {
        String process = "-" + ProcessHandle.current().pid();
        try {
            return InetAddress.getLocalHost().getHostName() + process;
        } catch (UnknownHostException e) {
            return "worker" + process;
        }
    }
}
