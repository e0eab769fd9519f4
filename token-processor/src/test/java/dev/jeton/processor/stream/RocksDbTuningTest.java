package dev.jeton.processor.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

class RocksDbTuningTest {
    private static final int PARTITIONS = 64;

    @Test
    void nearlyEmptyStoresOfManyPartitionsAreNotFlushed(@TempDir Path folder) throws RocksDBException {
        RocksDbLibrary.load();
        List<RocksDB> stores = new ArrayList<>();
        try (Options options =
                new Options().setCreateIfMissing(true).setTableFormatConfig(new BlockBasedTableConfig())) {
            new RocksDbTuning().setConfig("store", options, Map.of(RocksDbTuning.PARTITIONS_CONFIG, PARTITIONS));
            for (int i = 0; i < 3 * PARTITIONS; i++) {
                stores.add(RocksDB.open(options, folder.resolve("store-" + i).toString()));
            }
            for (byte key = 0; key < 10; key++) {
                for (RocksDB store : stores) {
                    store.put(new byte[] {key}, new byte[500]);
                }
            }

            for (RocksDB store : stores) {
                assertThat(store.getLongProperty("rocksdb.num-entries-active-mem-table"))
                        .isEqualTo(10);
            }
        } finally {
            stores.forEach(RocksDB::close);
        }
    }
}
