package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
    @TempDir
    Path parent;

    @Test
    void aTemporaryFolderGoesWithItsBrokerOrAtTheNextStartAfterAKill() throws IOException {
        Path orphan = Files.createDirectories(parent.resolve("beamwright-broker-1/kafka"))
                .getParent();
        Files.writeString(orphan.resolve("beamwright-broker.lock"), "temporary");
        Path lasting = parent.resolve("beamwright-broker-data");
        DataFolder.lasting(lasting, "broker 1 of 1").release();

        DataFolder first = DataFolder.temporary(parent);
        DataFolder second = DataFolder.temporary(parent);
        assertThat(orphan).doesNotExist();
        assertThat(first.logs().getParent()).exists();
        first.release();
        second.release();
        assertThat(parent.toFile().list()).containsExactly("beamwright-broker-data");
    }

    @Test
    void aFolderKeepsItsPlaceInItsCluster() throws IOException {
        DataFolder folder = DataFolder.lasting(parent, "broker 2 of 3");
        Files.createFile(Files.createDirectories(folder.logs()).resolve("meta.properties"));
        folder.release();
        assertThatThrownBy(() -> DataFolder.lasting(parent, "broker 1 of 1"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("holds the data of broker 2 of 3");
        DataFolder.lasting(parent, "broker 2 of 3").release();
    }

    @Test
    void topicsAreClosedToOtherAccountsAlsoInAFolderFromBefore() throws IOException {
        Path earlier = Files.createDirectories(parent.resolve("earlier/kafka")).getParent();
        Files.setPosixFilePermissions(earlier, PosixFilePermissions.fromString("rwxr-xr-x"));
        Files.setPosixFilePermissions(parent, PosixFilePermissions.fromString("rwxr-xr-x"));
        for (Path folder : List.of(earlier, parent.resolve("new"), parent)) {
            DataFolder.lasting(folder, "broker 1 of 1").release();
        }
        assertThat(Stream.of("earlier", "new", "kafka", "."))
                .extracting(name -> PosixFilePermissions.toString(Files.getPosixFilePermissions(parent.resolve(name))))
                .containsExactly("rwx------", "rwx------", "rwx------", "rwxr-xr-x");
    }
}
