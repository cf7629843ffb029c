package org.beamwright.core.montecarlo;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;

/** Draws an index in proportion to its weight, in constant time (Walker's method). */
final class AliasTable {
    private final double[] kept;
    private final int[] alias;

    AliasTable(double[] weights) {
        double mean = Arrays.stream(weights).sum() / weights.length;
        kept = Arrays.stream(weights).map(weight -> weight / mean).toArray();
        alias = IntStream.range(0, weights.length).toArray();
        Deque<Integer> light = new ArrayDeque<>();
        Deque<Integer> heavy = new ArrayDeque<>();
        for (int n = 0; n < kept.length; n++) {
            (kept[n] < 1 ? light : heavy).push(n);
        }
        while (!light.isEmpty() && !heavy.isEmpty()) {
            int taker = light.pop();
            int giver = heavy.pop();
            alias[taker] = giver;
            kept[giver] -= 1 - kept[taker];
            (kept[giver] < 1 ? light : heavy).push(giver);
        }
    }

    int draw(Dice dice) {
        double place = dice.uniform() * kept.length;
        int n = (int) place;
        return place - n < kept[n] ? n : alias[n];
    }
}
