package dev.jeton.http;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The value of {@code Date} (RFC 9110 6.6.1), formatted once a second. Thread-safe. */
final class DateHeader {
    // Not RFC_1123_DATE_TIME, which leaves out a day's leading zero.
    private static final DateTimeFormatter FORMAT = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    private record Formatted(long second, String text) {}

    private static volatile Formatted latest = new Formatted(-1, "");

    private DateHeader() {}

    static String at(long nowMs) {
        Formatted known = latest;
        if (known.second() != nowMs / 1000) {
            known = new Formatted(nowMs / 1000, FORMAT.format(Instant.ofEpochMilli(nowMs)));
            latest = known;
        }
        return known.text();
    }
}
