package dev.jeton.processor.stream;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionType;
import org.rocksdb.DataBlockIndexType;
import org.rocksdb.HyperClockCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Gives all stores of the process one memory budget, where Streams would allow each 98 MiB. */
public final class RocksDbTuning implements RocksDBConfigSetter {
    /** The setting by which Streams passes on the number of the log's partitions. */
    static final String PARTITIONS_CONFIG = "jeton.partitions";

    private static final long CACHE_BYTES = Long.getLong("jeton.rocksdb.cacheMiB", 160) << 20;
    private static final long BLOCK_BYTES = 4L << 10;
    private static final long MEMTABLE_BYTES = 16L << 20;

    private static final long ARENA_BLOCK_BYTES = 32L << 10;

    /** A memtable's filter, as a share of its size. With many partitions they divide the second figure among them. */
    private static final double FILTER_SHARE = 0.02;

    private static final double FILTER_SHARE_OF_ALL_PARTITIONS = 0.04;

    private static final Cache CACHE;
    private static final WriteBufferManager MEMTABLES;

    static {
        // A hit takes no lock and moves no list entry, unlike one in an LRUCache.
        CACHE = new HyperClockCache(CACHE_BYTES, BLOCK_BYTES, -1, false);
        MEMTABLES = new WriteBufferManager(CACHE_BYTES / 3, CACHE);
    }

    @Override
    public void setConfig(String storeName, Options options, Map<String, Object> configs) {
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        table.setBlockCache(CACHE);
        table.setBlockSize(BLOCK_BYTES);
        table.setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash);
        // A look-up scans from the last restart point, and random keys gain nothing from sharing a prefix.
        table.setBlockRestartInterval(4);
        options.setTableFormatConfig(table);
        options.setWriteBufferManager(MEMTABLES);
        options.setWriteBufferSize(MEMTABLE_BYTES);
        // Even an empty memtable takes a block and its filter from the budget. With the default block of 1 MiB,
        // a dozen partitions would use it all up, and each write would then flush.
        options.setArenaBlockSize(ARENA_BLOCK_BYTES);
        // Most reads are misses, above all in the denylist, so every level needs its filter.
        options.setOptimizeFiltersForHits(false);
        options.setMemtablePrefixBloomSizeRatio(Math.min(
                FILTER_SHARE, FILTER_SHARE_OF_ALL_PARTITIONS / (int) requireNonNull(configs.get(PARTITIONS_CONFIG))));
        options.setMemtableWholeKeyFiltering(true);
        options.setCompactionStyle(CompactionStyle.LEVEL);
        // Keys are random, so each compaction of level 0 rewrites all of the next. This halves their number.
        options.setLevel0FileNumCompactionTrigger(8);
        options.setBottommostCompressionType(CompressionType.LZ4_COMPRESSION);
        // Pushes deletions down to the entries that they delete, even when no writes would.
        options.setTtl(Duration.ofHours(6).toSeconds());
    }

    @Override
    public void close(String storeName, Options options) {
        // The cache is shared, and lives as long as the process.
    }
}
