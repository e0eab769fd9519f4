package dev.jeton.launcher.operator;

import dev.jeton.http.Json;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows for a person, in columns, or for a program, as lines of JSON. */
public final class Table {
    private Table() {}

    /** The JSON has all of a row's members, and the table only the columns named. */
    public static void print(List<String> columns, List<Map<String, Object>> rows, boolean json) {
        if (json) {
            rows.forEach(row -> System.out.println(Json.ascii(row)));
            return;
        }
        List<List<String>> lines = Stream.concat(
                        Stream.of(columns),
                        rows.stream()
                                .map(row -> columns.stream()
                                        .map(column -> cell(row.getOrDefault(column, "-")))
                                        .toList()))
                .toList();
        String format = IntStream.range(0, columns.size())
                .mapToObj(column -> "%-"
                        + lines.stream()
                                .mapToInt(line -> line.get(column).length())
                                .max()
                                .orElse(1) + "s")
                .collect(Collectors.joining("  "));
        lines.forEach(
                line -> System.out.println(format.formatted(line.toArray()).stripTrailing()));
    }

    /** One row: a line for each of its members, or one line of JSON. */
    public static void printOne(Map<String, Object> row, boolean json) {
        if (json) {
            System.out.println(Json.ascii(row));
            return;
        }
        int width = row.keySet().stream().mapToInt(String::length).max().orElse(0);
        row.forEach((name, value) -> System.out.println((name
                        + " ".repeat(width - name.length() + 2)
                        + (value instanceof Map ? Json.ascii(value) : cell(value)))
                .stripTrailing()));
    }

    /** Spells out whatever could steer a terminal, or reorder what it shows. */
    public static String plain(String text) {
        return Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]")
                .matcher(text)
                .replaceAll(found ->
                        "\\\\u" + HexFormat.of().toHexDigits(found.group().charAt(0)));
    }

    private static String cell(Object value) {
        return plain(
                value instanceof List<?> items
                        ? items.stream().map(String::valueOf).collect(Collectors.joining(" "))
                        : value.toString());
    }
}
