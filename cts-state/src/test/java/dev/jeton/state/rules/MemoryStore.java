package dev.jeton.state.rules;

import dev.jeton.state.store.Store;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

final class MemoryStore implements Store {
    final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);

    @Override
    public byte[] get(byte[] key) {
        return entries.get(key);
    }

    @Override
    public List<byte[]> keys(byte[] from, byte[] to, int limit) {
        return entries.subMap(from, true, to, true).keySet().stream()
                .limit(limit)
                .toList();
    }

    @Override
    public void put(byte[] key, byte[] value) {
        entries.put(key, value);
    }

    @Override
    public void delete(byte[] key) {
        entries.remove(key);
    }

    List<String> dump() {
        HexFormat hex = HexFormat.of();
        return entries.entrySet().stream()
                .map(entry -> hex.formatHex(entry.getKey()) + "=" + hex.formatHex(entry.getValue()))
                .toList();
    }
}
