package org.beamwright.formats.anatomy;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.formats.contours.Planes;

/** A CT as axial slices in ascending order, whichever format holds it. Slices are asked for from several threads. */
@Internal
public interface CtSlices {
    Planes planes();

    PatientPosition position();

    /** Returns where a slice's pixels lie in x and y. */
    Grid pixels(int slice);

    /** Returns a new array of the slice's CT numbers, with NaN where nothing was imaged. */
    float[] hounsfield(int slice);

    /** Returns a refusal that names the slice's file. */
    InputException refusal(int slice, String causeAndMend);

    default Box box() {
        return IntStream.range(0, planes().count())
                .mapToObj(n -> Box.of(pixels(n)))
                .reduce(Box::union)
                .orElseThrow()
                .withZ(planes().lowMm(0), planes().highMm(planes().count() - 1));
    }

    /** Works on a few slices at a time, so that the whole CT is never in memory, and hands the results over in order. */
    default <T> void forEachSlice(IntFunction<T> work, ObjIntConsumer<T> receiver) {
        int atOnce = 4;
        for (int start = 0; start < planes().count(); start += atOnce) {
            int first = start;
            List<T> results =
                    Parallel.allCores().map(Math.min(atOnce, planes().count() - first), n -> work.apply(first + n));
            for (int n = 0; n < results.size(); n++) {
                receiver.accept(results.get(n), first + n);
            }
        }
    }
}
