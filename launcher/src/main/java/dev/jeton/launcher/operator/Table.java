package dev.jeton.launcher.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.http.Json;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows for a person, in columns, or for a program, as lines of JSON. */
final class Table {
    private final List<String> columns;
    private final List<List<String>> rows = new ArrayList<>();

    Table(List<String> columns) {
        this.columns = columns;
    }

    void add(List<String> row) {
        rows.add(row);
    }

    void print(PrintStream out, boolean json) {
        if (json) {
            rows.forEach(row -> out.println(new String(Json.write(named(row)), UTF_8)));
            return;
        }
        List<List<String>> lines =
                Stream.concat(Stream.of(columns), rows.stream()).toList();
        String format = IntStream.range(0, columns.size())
                .mapToObj(column -> "%-"
                        + lines.stream()
                                .mapToInt(line -> line.get(column).length())
                                .max()
                                .orElse(1) + "s")
                .collect(Collectors.joining("  "));
        lines.forEach(line -> out.println(format.formatted(line.toArray()).stripTrailing()));
    }

    private Map<String, String> named(List<String> row) {
        Map<String, String> object = new LinkedHashMap<>();
        IntStream.range(0, columns.size()).forEach(column -> object.put(columns.get(column), row.get(column)));
        return object;
    }
}
