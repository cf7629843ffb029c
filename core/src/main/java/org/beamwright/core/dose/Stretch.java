package org.beamwright.core.dose;

/** The variance by which the source's blur along each axis exceeds the smaller of the two, which the kernel's widths already hold. */
record Stretch(float xMm2, float yMm2) {
    static Stretch of(LinacSource source) {
        float excessMm2 = (float) (source.blurXMm() * source.blurXMm() - source.blurYMm() * source.blurYMm());
        return new Stretch(Math.max(0, excessMm2), Math.max(0, -excessMm2));
    }

    float alongX(float sigmaMm) {
        return (float) Math.sqrt(sigmaMm * sigmaMm + xMm2);
    }

    float alongY(float sigmaMm) {
        return (float) Math.sqrt(sigmaMm * sigmaMm + yMm2);
    }
}
