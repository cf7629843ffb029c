package org.beamwright.formats.protocol;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.beamwright.core.InputException;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Criterion.Metric;
import org.beamwright.formats.text.Words;
import org.beamwright.formats.text.YamlValue;

/** Reads one criterion, such as "D99 >= 66.5 Gy" or "V20Gy <= 30 %". */
final class CriterionParser {
    private static final String NUMBER = "(\\d*[.,]?\\d+)";
    private static final Pattern FORM = Pattern.compile("(?:d?(mean|max|min)(?:imum)?(?:dose)?|([dv])" + NUMBER
            + "(%|cc|c?gy|))(<=?|>=?)" + NUMBER + "(%|cc|c?gy|)");
    private static final int LONGEST = 80;

    private final YamlValue value;
    private final double referenceGy;

    private CriterionParser(YamlValue value, double referenceGy) {
        this.value = value;
        this.referenceGy = referenceGy;
    }

    /** Parses the value. A dose in per cent is a share of the reference dose. */
    static Criterion parse(YamlValue value, double referenceGy) {
        return new CriterionParser(value, referenceGy).criterion();
    }

    private Criterion criterion() {
        String text = value.text()
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_]", "")
                .replace("≤", "<=")
                .replace("≥", ">=")
                .replaceAll("cm[3³]|ml", "cc");
        Matcher form = FORM.matcher(text);
        if (text.length() > LONGEST || !form.matches()) {
            throw refusal(
                    "is not a criterion; write it like \"D99 >= 66.5 Gy\", \"D0.1cc <= 45 Gy\", \"mean <= 26 Gy\" or \"V20Gy <= 30 %\"");
        }
        boolean atLeast = form.group(5).startsWith(">");
        String limit = form.group(6);
        String unit = form.group(7);
        if (unit.isEmpty()) {
            throw refusal(
                    "needs a unit after its limit: Gy, cGy, % or cc (inside [ ], put a criterion with a decimal comma in quotes)");
        }
        if (form.group(1) != null) {
            return new Criterion(
                    Metric.valueOf(form.group(1).toUpperCase(Locale.ROOT)), 0, atLeast, doseGy(limit, unit));
        }
        String at = form.group(3);
        String atUnit = form.group(4);
        if (form.group(2).equals("d")) {
            Metric metric = atUnit.equals("cc") ? Metric.DOSE_AT_CC : Metric.DOSE_AT_PERCENT;
            return new Criterion(metric, volume(at, atUnit), atLeast, doseGy(limit, unit));
        }
        if (atUnit.isEmpty() && value.numberIn(at) > referenceGy) {
            throw refusal("is ambiguous; write V" + at + "Gy or V" + at + "%");
        }
        Metric metric = unit.equals("cc") ? Metric.CC_AT_DOSE : Metric.PERCENT_AT_DOSE;
        return new Criterion(metric, doseGy(at, atUnit), atLeast, volume(limit, unit));
    }

    private double doseGy(String number, String unit) {
        if (unit.equals("cc")) {
            throw refusal("has a volume where a dose belongs; use Gy, cGy or % of the prescription");
        }
        double gy = unit.equals("%")
                ? DoseText.percentOf(value.numberIn(number), referenceGy)
                : DoseText.gy(value, number, unit);
        if (gy > DoseText.MAX_GY) {
            throw refusal("comes to more than 200 Gy; check its number");
        }
        return gy;
    }

    private double volume(String number, String unit) {
        if (unit.endsWith("gy")) {
            throw refusal("has a dose where a volume belongs; use % or cc");
        }
        double volume = value.numberIn(number);
        if (!unit.equals("cc") && volume > 100) {
            throw refusal("names more than 100 % of the volume; for a volume in cc, write " + number + "cc");
        }
        return volume;
    }

    private InputException refusal(String rest) {
        return value.error(Words.quote(value.text()) + " " + rest);
    }
}
