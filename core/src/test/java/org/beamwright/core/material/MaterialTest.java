package org.beamwright.core.material;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class MaterialTest {
    @Test
    void electronDensityRisesWithNoStep() {
        for (int n = 0; n < 30_000; n++) {
            assertThat(Material.electronDensity((n + 1) * 1e-4) - Material.electronDensity(n * 1e-4))
                    .isBetween(0.7e-4, 1.15e-4);
        }
    }

    /** Electrons per gram over water's are NIST's Z/A: 0.49919 for air, 0.55 for muscle and 0.51478 for bone, over 0.55508. */
    @Test
    void pureTissuesHaveTheirOwnElectrons() {
        assertThat(Material.electronDensity(1)).isEqualTo(1);
        assertThat(Material.electronDensity(Material.AIR_DENSITY) / Material.AIR_DENSITY)
                .isCloseTo(0.49919 / 0.55508, within(0.002));
        assertThat(Material.electronDensity(1.05) / 1.05).isCloseTo(0.55 / 0.55508, within(0.002));
        assertThat(Material.electronDensity(1.92) / 1.92).isCloseTo(0.51478 / 0.55508, within(0.002));
    }
}
