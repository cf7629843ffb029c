package org.beamwright.formats.dicom.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DecimalStringsTest {
    @Test
    void aNumberIsWrittenToTwelveDigitsInSixteenBytesWithNoNeedlessZero() {
        SplittableRandom random = new SplittableRandom(3);
        for (int n = 0; n < 20_000; n++) {
            double unit = Math.pow(10, random.nextInt(9));
            double value = Math.rint(random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-2, 8)) * unit) / unit;

            String text = DecimalStrings.format(value);

            assertThat(new BigDecimal(text))
                    .isEqualByComparingTo(BigDecimal.valueOf(value).round(new MathContext(12)));
            assertThat(text).hasSizeLessThanOrEqualTo(16).matches("0|-?[1-9]\\d*|-?\\d+\\.\\d*[1-9]");
        }
    }
}
