package org.beamwright.coordinator.capacity;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/**
 * Rebuilds an average job from a coordinator's metrics. These keep no order, so each kind of task becomes one stage, as
 * wide as the kind was on average, with times spread as its histogram has them.
 */
public final class Scrape {
    private static final Pattern SAMPLE =
            Pattern.compile("\\s*(beamwright_\\w+)(?:\\{(.*)})?\\s+(\\S+)(?:\\s+\\S+)?\\s*");
    private static final Pattern KIND = Pattern.compile("\\bkind=\"([^\"]*)\"");
    private static final Pattern BOUND = Pattern.compile("\\ble=\"([^\"]*)\"");
    private static final int MAX_TASKS_PER_JOB = 20_000;

    private static final class Kind {
        final Map<String, Double> totals = new HashMap<>();
        final NavigableMap<Double, Double> countUpTo = new TreeMap<>();

        double total(String name) {
            return totals.getOrDefault("beamwright_task_" + name, 0.0);
        }

        double mean(String name) {
            return total(name + "_sum") / Math.max(1, total(name + "_count"));
        }
    }

    private final Map<String, Kind> byKind = new TreeMap<>();
    private double runs;

    private Scrape() {}

    /** Reads Prometheus's text format. The source names it in messages. */
    public static JobShape averageJob(String text, String source) {
        Scrape scrape = new Scrape();
        text.lines().map(SAMPLE::matcher).filter(Matcher::matches).forEach(sample -> scrape.add(sample, source));
        List<JobShape.Step> steps = new ArrayList<>();
        if (scrape.runs >= 1) {
            scrape.byKind.values().forEach(kind -> addStage(kind, scrape.runs, steps, source));
        }
        if (steps.isEmpty()) {
            throw new InputException(source
                    + " shows no finished job; give the /metrics of a `beamwright serve` that has finished some");
        }
        return new JobShape(steps);
    }

    private void add(Matcher sample, String source) {
        String name = sample.group(1);
        String labels = Objects.requireNonNullElse(sample.group(2), "");
        Matcher kindLabel = KIND.matcher(labels);
        if (name.equals("beamwright_runs_total")) {
            runs += number(sample.group(3), name, source);
        } else if (name.startsWith("beamwright_task_") && kindLabel.find()) {
            Kind kind = byKind.computeIfAbsent(kindLabel.group(1), absent -> new Kind());
            double value = number(sample.group(3), name, source);
            Matcher bound = BOUND.matcher(labels);
            if (!bound.find()) {
                kind.totals.merge(name, value, Double::sum);
            } else if (name.equals("beamwright_task_time_seconds_bucket")
                    && !bound.group(1).equals("+Inf")) {
                kind.countUpTo.merge(number(bound.group(1), name, source), value, Double::sum);
            }
        }
    }

    private static double number(String text, String name, String source) {
        double value = Decimals.parse(text);
        if (!(value >= 0)) {
            throw new InputException(
                    source + " has " + Words.quote(text) + " for " + name + "; save /metrics as it comes");
        }
        return value;
    }

    private static void addStage(Kind kind, double runs, List<JobShape.Step> steps, String source) {
        double perJob = kind.total("time_seconds_count") / runs;
        if (steps.size() + perJob > MAX_TASKS_PER_JOB) {
            throw new InputException(source + " has more than " + MAX_TASKS_PER_JOB
                    + " tasks for each finished job; let more jobs finish");
        }
        int count = (int) Math.ceil(perJob);
        List<Double> times = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            times.add(quantile(kind, (n + 0.5) / count));
        }
        Collections.shuffle(times, new Random(1));
        // The buckets are coarse, but the sum is exact.
        double scale = kind.total("time_seconds_sum")
                / runs
                / times.stream().mapToDouble(Double::doubleValue).sum();
        int width = window(kind.mean("width"), count);
        int first = steps.size();
        for (double seconds : times) {
            steps.add(new JobShape.Step(
                    Math.max(first, steps.size() + 1 - width),
                    kind.total("think_seconds_sum") / runs / count,
                    seconds * scale));
        }
    }

    /** A window of w fills with widths 1, 2, … w and then stays at w. This finds the w that has the mean. */
    private static int window(double meanWidth, int count) {
        double half = count + 0.5;
        return (int) Math.max(1, Math.round(half - Math.sqrt(Math.max(0, half * half - 2 * count * meanWidth))));
    }

    private static double quantile(Kind kind, double share) {
        double rank = share * kind.total("time_seconds_count");
        double lower = 0;
        double below = 0;
        for (Map.Entry<Double, Double> bucket : kind.countUpTo.entrySet()) {
            if (bucket.getValue() >= rank) {
                return Math.max(
                        Double.MIN_NORMAL,
                        lower + (bucket.getKey() - lower) * (rank - below) / (bucket.getValue() - below));
            }
            lower = bucket.getKey();
            below = bucket.getValue();
        }
        return Math.max(1, 2 * lower);
    }
}
