package org.beamwright.core.task;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.beamwright.core.Parallel;
import org.junit.jupiter.api.Test;

class WorkspaceTest {
    private final Workspace workspace = new Workspace(Parallel.SERIAL, 100);

    @Test
    void aTaskThatFindsAnEntryHearsAlsoOfThoseThatItWasMadeFrom() {
        List<CacheUse> first = usesOfABeam();
        List<CacheUse> second = usesOfABeam();
        assertThat(first.stream().filter(CacheUse::computed)).hasSize(2);
        assertThat(second)
                .containsExactlyElementsOf(first.stream()
                        .map(use -> new CacheUse(use.id(), use.seconds(), false))
                        .distinct()
                        .toList());
        assertThat(workspace.cacheMisses()).isEqualTo(2);
    }

    @Test
    void theLeastRecentlyUsedEntryGoesFirst() {
        List<String> computed = new ArrayList<>();
        Stream.of("a", "b", "a", "c", "a", "b")
                .forEach(key -> workspace.cached(key, Boolean.class, () -> computed.add(key), value -> 50));
        assertThat(computed).containsExactly("a", "b", "c", "b");
    }

    private List<CacheUse> usesOfABeam() {
        List<CacheUse> uses = new ArrayList<>();
        Workspace own = workspace.reportingTo(uses::add);
        own.cached("beam", String.class, () -> own.cached("model", String.class, () -> "dose", value -> 1), value -> 1);
        return uses;
    }
}
