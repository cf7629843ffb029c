package org.beamwright.cli.plan;

import java.io.Console;
import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.beamwright.core.task.Progress;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Shows a job's progress: on a terminal as one line that is redrawn, and in a log as a line every few seconds. */
public final class TerminalProgress implements Progress, AutoCloseable {
    private static final double REDRAW_SECONDS = 0.2;
    private static final double LOG_SECONDS = 5;
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter err;
    private final String prefix;
    private final boolean redraws;
    private final BooleanSupplier finish;
    private final LongSupplier nanos;
    private final Timer ticker = new Timer("progress", true);
    private double searchLimitSeconds;
    private boolean inStage;
    private String counts = "";
    private boolean drawn;
    private long stageAt;
    private long shownAt;
    private long firstAt;
    private int firstDone;

    TerminalProgress(PrintWriter err, String prefix, boolean redraws, BooleanSupplier finish, LongSupplier nanos) {
        this.err = err;
        this.prefix = prefix;
        this.redraws = redraws;
        this.finish = finish;
        this.nanos = nanos;
    }

    /** Returns progress for a command that runs one job to its end. */
    public static TerminalProgress on(PrintWriter err) {
        return on(err, "", () -> false);
    }

    /** A prefix tells one job of many, so its lines are not redrawn: the others may be printing. */
    static TerminalProgress on(PrintWriter err, String prefix, BooleanSupplier finish) {
        TerminalProgress progress =
                new TerminalProgress(err, prefix, prefix.isEmpty() && onTerminal(), finish, System::nanoTime);
        progress.ticker.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        progress.tick();
                    }
                },
                1000,
                1000);
        return progress;
    }

    @Override
    public synchronized void stage(String name) {
        endStage();
        inStage = true;
        stageAt = nanos.getAsLong();
        shownAt = stageAt;
        say(name);
    }

    @Override
    public synchronized void advanced(int done, int total) {
        update(done + " of " + total, secondsLeft(done, total));
    }

    @Override
    public synchronized void evaluated(int evaluations, int budget, double value, double best) {
        double allowedSeconds =
                searchLimitSeconds > 0 ? searchLimitSeconds - secondsSince(stageAt) : Double.POSITIVE_INFINITY;
        update(
                evaluations + " of at most " + budget + " beam sets, best " + Decimals.significant(best, 5),
                Math.min(allowedSeconds, secondsLeft(evaluations, budget)));
    }

    @Override
    public boolean finishRequested() {
        return finish.getAsBoolean();
    }

    @Override
    public synchronized void close() {
        ticker.cancel();
        endStage();
    }

    /** Keeps the time left within the search's limit; 0 for none. */
    synchronized void limitSearch(double seconds) {
        searchLimitSeconds = seconds;
    }

    synchronized void say(String line) {
        print(Words.printable(line), true);
    }

    /** Shows that a stage with nothing to count is alive. */
    synchronized void tick() {
        if (redraws && inStage && counts.isEmpty()) {
            print("  " + Math.round(secondsSince(stageAt)) + " s", false);
        }
    }

    /** Leaves the stage's last counts standing. */
    private void endStage() {
        if (!counts.isEmpty()) {
            print("  " + counts, true);
        } else if (drawn) {
            err.print(ERASE_LINE);
            err.flush();
        }
        counts = "";
        drawn = false;
        inStage = false;
    }

    /** The rate is taken from the first result on, which leaves out the wait for the broker. NaN until there is one. */
    private double secondsLeft(int done, int total) {
        if (counts.isEmpty()) {
            firstDone = done;
            firstAt = nanos.getAsLong();
        }
        return done >= total
                ? 0
                : done <= firstDone ? Double.NaN : secondsSince(firstAt) * (total - done) / (done - firstDone);
    }

    private void update(String latest, double secondsLeft) {
        counts = latest;
        if (secondsLeft != 0 && secondsSince(shownAt) >= (redraws ? REDRAW_SECONDS : LOG_SECONDS)) {
            shownAt = nanos.getAsLong();
            String left =
                    secondsLeft < 120 ? (long) Math.ceil(secondsLeft) + " s" : Math.round(secondsLeft / 60) + " min";
            print("  " + counts + (secondsLeft > 0 ? ", about " + left + " left" : ""), !redraws);
        }
    }

    private void print(String text, boolean stays) {
        err.print((drawn ? ERASE_LINE : "") + prefix + text + (stays ? System.lineSeparator() : ""));
        err.flush();
        drawn = !stays;
    }

    private double secondsSince(long earlier) {
        return (nanos.getAsLong() - earlier) / 1e9;
    }

    /** From Java 22 there may be a console even when output is piped, and isTerminal tells. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean onTerminal() {
        if (System.console() == null || "dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            return (Boolean) Console.class.getMethod("isTerminal").invoke(System.console());
        } catch (ReflectiveOperationException before22) {
            return true;
        }
    }
}
