package org.beamwright.core.protocol;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** When two spellings name one structure. */
public final class StructureNames {
    private static final Set<String> LEFT = Set.of("l", "lt", "left");
    private static final Set<String> RIGHT = Set.of("r", "rt", "right");
    private static final Pattern WORD_BREAK =
            Pattern.compile("[^\\p{L}\\p{N}+]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

    /** Each row is one structure: its TG-263 name, then what else clinics call it. Sides are matched apart. */
    private static final List<String> SYNONYMS = List.of(
            "Body External Patient BodyContour ExternalContour OuterContour PatientOutline",
            "SpinalCord Cord CordSpinal Myelon MedullaSpinalis MoelleEpiniere",
            "SpinalCanal CanalSpinal",
            "Brainstem TroncCerebral Hirnstamm",
            "OpticChiasm Chiasm Chiasma OpticChiasma",
            "OpticNrv OpticNerve NrvOptic NerveOptic",
            "Eye Eyeball Globe",
            "Parotid ParotidGland GlndParotid Parotis Parotide",
            "Glnd_Submand Submandibular SubmandibularGland SubmandGlnd Submand SMG",
            "Bone_Mandible Mandible MandibleBone Mandibula Mandibule",
            "Cavity_Oral OralCavity",
            "Glnd_Thyroid Thyroid ThyroidGland",
            "Glnd_Lacrimal Lacrimal LacrimalGland",
            "BrachialPlex BrachialPlexus",
            "Esophagus Oesophagus Oesophage",
            "Heart Coeur Herz",
            "Lungs BothLungs LungsBoth TotalLung LungTotal LungsTotal Poumons",
            "Lung Poumon",
            "Bladder UrinaryBladder Vessie",
            "Femur_Head FemoralHead FemHead HeadOfFemur",
            "Bowel_Small SmallBowel",
            "PenileBulb BulbPenile",
            "SeminalVes SeminalVesicle SeminalVesicles");

    private static final Map<String, String> STANDARD = standardKeys();

    private StructureNames() {}

    /** True if the names differ at most by spelling, by a known synonym, or in how they say the same side. */
    public static boolean same(String one, String other) {
        return key(one).equals(key(other)) || meaning(one).equals(meaning(other));
    }

    /** Returns the name without letter case, accents and separators. A plus stays: "PTV+5" is not "PTV5". */
    static String key(String name) {
        return String.join("", words(name));
    }

    /** The side is "left", "right" or empty; a name that says both keeps both. */
    record Meaning(String organ, String side) {}

    static Meaning meaning(String name) {
        StringBuilder organ = new StringBuilder();
        StringBuilder side = new StringBuilder();
        for (String word : words(name)) {
            if (LEFT.contains(word) || RIGHT.contains(word)) {
                side.append(LEFT.contains(word) ? "left" : "right");
            } else {
                organ.append(word);
            }
        }
        return new Meaning(STANDARD.getOrDefault(organ.toString(), organ.toString()), side.toString());
    }

    private static List<String> words(String name) {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
        return WORD_BREAK
                .splitAsStream(plain)
                .map(word -> word.toLowerCase(Locale.ROOT)
                        .replace("œ", "oe")
                        .replace("ø", "o")
                        .replace("ß", "ss"))
                .toList();
    }

    private static Map<String, String> standardKeys() {
        Map<String, String> standard = new HashMap<>();
        for (String row : SYNONYMS) {
            List<String> names = List.of(row.split(" ", -1));
            names.forEach(name -> standard.put(key(name), key(names.get(0))));
        }
        return standard;
    }
}
