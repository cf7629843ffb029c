package org.beamwright.core.search;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Branch and bound on which candidates to use (Aleman 2007, 3.4). The fluence problem on every beam not yet excluded
 * bounds a branch. Candidates are decided in order of angle, so what remains is a narrowing arc, which bounds well.
 */
public final class ExactSearch implements Strategy {
    /** A branch is closed once it cannot beat the best set by more than this share. */
    public static final double GAP = 1e-3;

    /** The sets that hold the included candidates and otherwise only candidates from next on. */
    private record Node(List<Integer> included, int next, double bound, boolean relaxed) {}

    private final SearchSpace space;
    private final Queue<Node> open =
            new PriorityQueue<>(Comparator.comparingDouble(Node::bound).thenComparingInt(node -> -node.next()));
    private final Deque<Node> waiting = new ArrayDeque<>();
    private double closedBound = Double.POSITIVE_INFINITY;

    public ExactSearch(SearchSpace space) {
        this.space = space;
        open.add(new Node(List.of(), 0, 0, false));
    }

    @Override
    public Optional<Choice> propose(History history) {
        absorb(history);
        while (!open.isEmpty()) {
            Node node = open.remove();
            if (node.bound() >= history.best() * (1 - GAP)) {
                closedBound = Math.min(closedBound, node.bound());
            } else if (isLeaf(node) || isWorthRelaxing(node)) {
                waiting.add(node);
                if (!history.isProposed(allowed(node))) {
                    return Optional.of(allowed(node));
                }
                absorb(history);
            } else {
                branch(node);
            }
        }
        return Optional.empty();
    }

    /** Returns a value that no set is below, whether or not the search has ended. */
    public double lowerBound(History history) {
        absorb(history);
        return Stream.concat(open.stream(), waiting.stream())
                .mapToDouble(Node::bound)
                .reduce(closedBound, Math::min);
    }

    private void absorb(History history) {
        for (Iterator<Node> each = waiting.iterator(); each.hasNext(); ) {
            Node node = each.next();
            if (history.isTold(allowed(node))) {
                each.remove();
                double bound =
                        Math.max(node.bound(), history.value(allowed(node)).lowerBound());
                if (isLeaf(node)) {
                    closedBound = Math.min(closedBound, bound);
                } else {
                    open.add(new Node(node.included(), node.next(), bound, true));
                }
            }
        }
    }

    private void branch(Node node) {
        List<Integer> more =
                Stream.concat(node.included().stream(), Stream.of(node.next())).toList();
        open.add(new Node(more, node.next() + 1, node.bound(), node.relaxed()));
        open.add(new Node(node.included(), node.next() + 1, node.bound(), false));
    }

    private int missing(Node node) {
        return space.free() - node.included().size();
    }

    private int undecided(Node node) {
        return space.candidates().size() - node.next();
    }

    private boolean isLeaf(Node node) {
        return missing(node) == 0 || missing(node) == undecided(node);
    }

    /** A relaxation costs about the square of its beams, which must be less than that of the sets it may rule out. The root's is always solved, or a search cut short would prove nothing. */
    private boolean isWorthRelaxing(Node node) {
        double size = (double) (node.included().size() + undecided(node)) / space.free();
        return !node.relaxed()
                && (node.next() == 0 || SearchSpace.subsets(undecided(node), missing(node)) >= 2 * size * size);
    }

    private Choice allowed(Node node) {
        IntStream rest = IntStream.range(
                node.next(), missing(node) == 0 ? 0 : space.candidates().size());
        return new Choice(Stream.concat(node.included().stream(), rest.boxed()).toList());
    }
}
