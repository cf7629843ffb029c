package org.beamwright.cli.plan;

import java.io.Console;
import java.io.PrintWriter;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.beamwright.core.task.Progress;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Shows a job's progress: on a terminal as one line that is redrawn, and in a log as a line every few seconds. */
final class TerminalProgress implements Progress, AutoCloseable {
    private static final double REDRAW_SECONDS = 0.2;
    private static final double LOG_SECONDS = 5;
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter err;
    private final String prefix;
    private final boolean redraws;
    private final BooleanSupplier finish;
    private final LongSupplier nanos;
    private String latest = "";
    private boolean drawn;
    private long shownAt;
    private long firstAt;
    private int firstDone = -1;

    TerminalProgress(PrintWriter err, String prefix, boolean redraws, BooleanSupplier finish, LongSupplier nanos) {
        this.err = err;
        this.prefix = prefix;
        this.redraws = redraws;
        this.finish = finish;
        this.nanos = nanos;
    }

    /** From Java 22 there may be a console even when output is piped, and isTerminal tells. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean onTerminal() {
        if (System.console() == null || "dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            return (Boolean) Console.class.getMethod("isTerminal").invoke(System.console());
        } catch (ReflectiveOperationException before22) {
            return true;
        }
    }

    @Override
    public synchronized void stage(String name) {
        close();
        firstDone = -1;
        shownAt = nanos.getAsLong();
        say(name);
    }

    @Override
    public synchronized void advanced(int done, int total) {
        update(done + " of " + total, done, total);
    }

    @Override
    public synchronized void evaluated(int evaluations, int budget, double value, double best) {
        update(
                evaluations + " of at most " + budget + " beam sets, best " + Decimals.significant(best, 5),
                evaluations,
                budget);
    }

    @Override
    public boolean finishRequested() {
        return finish.getAsBoolean();
    }

    synchronized void say(String line) {
        err.println(prefix + Words.printable(line));
        err.flush();
    }

    /** Leaves the stage's last state standing. */
    @Override
    public synchronized void close() {
        if (!latest.isEmpty()) {
            err.println((drawn ? ERASE_LINE : "") + prefix + "  " + latest);
            err.flush();
        }
        latest = "";
        drawn = false;
    }

    /** The rate is taken from the first result on, which leaves out the wait for the broker. */
    private String timeLeft(int done, int total) {
        if (firstDone < 0) {
            firstDone = done;
            firstAt = nanos.getAsLong();
        }
        if (done <= firstDone || done >= total) {
            return "";
        }
        long seconds = (long) Math.ceil((nanos.getAsLong() - firstAt) / 1e9 * (total - done) / (done - firstDone));
        return ", about " + (seconds < 120 ? seconds + " s" : Math.round(seconds / 60.0) + " min") + " left";
    }

    private void update(String counts, int done, int total) {
        latest = counts;
        String state = counts + timeLeft(done, total);
        if (done < total && (nanos.getAsLong() - shownAt) / 1e9 >= (redraws ? REDRAW_SECONDS : LOG_SECONDS)) {
            shownAt = nanos.getAsLong();
            drawn = redraws;
            err.print(redraws ? ERASE_LINE + prefix + "  " + state : prefix + "  " + state + System.lineSeparator());
            err.flush();
        }
    }
}
