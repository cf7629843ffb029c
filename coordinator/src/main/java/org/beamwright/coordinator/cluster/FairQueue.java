package org.beamwright.coordinator.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Holds tasks back until workers are about to need them. Kafka's queue is first come, first served, so sharing it
 * fairly means keeping it short: the next place goes to the run with the fewest tasks out. It knows no thread or clock.
 */
public final class FairQueue {
    private static final class Share {
        final Set<TaskKey> held = new LinkedHashSet<>();
        int out;
        long lastTurn;
    }

    private static final class Sent {
        final long turn;
        OptionalLong missedSinceNanos = OptionalLong.empty();

        Sent(long turn) {
            this.turn = turn;
        }
    }

    private static final Comparator<Share> MOST_DESERVING =
            Comparator.<Share>comparingInt(share -> share.out).thenComparingLong(share -> share.lastTurn);

    private final Map<String, Share> byRun = new LinkedHashMap<>();
    private final Map<TaskKey, Sent> out = new LinkedHashMap<>();
    private long turns;
    private long latestAnsweredTurn;

    public synchronized void add(TaskKey task) {
        remove(task);
        byRun.computeIfAbsent(task.runId(), run -> new Share()).held.add(task);
    }

    /** Returns the tasks to publish now, so that each worker thread has one in hand and one waiting. */
    public synchronized List<TaskKey> release(int workerThreads) {
        List<TaskKey> released = new ArrayList<>();
        while (out.size() < 2L * Math.max(1, workerThreads)) {
            Optional<Share> next = byRun.values().stream()
                    .filter(share -> !share.held.isEmpty())
                    .min(MOST_DESERVING);
            if (next.isEmpty()) {
                break;
            }
            Share share = next.get();
            TaskKey task = share.held.iterator().next();
            share.held.remove(task);
            share.out++;
            share.lastTurn = ++turns;
            out.put(task, new Sent(turns));
            released.add(task);
        }
        return released;
    }

    public synchronized void answered(TaskKey task) {
        Sent sent = out.get(task);
        if (sent != null) {
            latestAnsweredTurn = Math.max(latestAnsweredTurn, sent.turn);
        }
        remove(task);
    }

    /** Drops a task unless it is out already, and returns whether it did. */
    synchronized boolean withdraw(TaskKey task) {
        Share share = byRun.get(task.runId());
        return share != null && share.held.remove(task);
    }

    /** Forgets a run and returns whether it had tasks out. */
    public synchronized boolean close(String runId) {
        byRun.remove(runId);
        return out.keySet().removeIf(task -> task.runId().equals(runId));
    }

    synchronized int backlog() {
        return out.size()
                + byRun.values().stream().mapToInt(share -> share.held.size()).sum();
    }

    /**
     * Takes out the tasks that no worker has had for the given time, though workers were idle or took later ones. A
     * task that merely waits its turn, or runs for hours, is never lost.
     */
    synchronized List<TaskKey> takeLost(KnownWorkers knownWorkers, long nowNanos, Duration lostAfter) {
        Set<TaskKey> running = knownWorkers.running();
        boolean anyWorker = knownWorkers.threads() > 0;
        boolean anyIdle = knownWorkers.hasIdleThread();
        List<TaskKey> lost = new ArrayList<>();
        out.forEach((task, sent) -> {
            boolean missed = anyWorker && !running.contains(task) && (anyIdle || sent.turn < latestAnsweredTurn);
            long since = sent.missedSinceNanos.orElse(nowNanos);
            sent.missedSinceNanos = missed ? OptionalLong.of(since) : OptionalLong.empty();
            if (missed && nowNanos - since >= lostAfter.toNanos()) {
                lost.add(task);
            }
        });
        lost.forEach(this::remove);
        return lost;
    }

    private void remove(TaskKey task) {
        Share share = byRun.get(task.runId());
        if (share != null) {
            share.held.remove(task);
            if (out.remove(task) != null) {
                share.out--;
            }
        }
    }
}
