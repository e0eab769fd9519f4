package dev.jeton.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Stream;

/** A request's parameters, each already encoded as {@code name=value}. */
record Form(List<String> pairs) {
    static final Form EMPTY = new Form(List.of());

    /** Leaves an empty value out, since it would count as omitted (RFC 6749 3.2). */
    Form and(String name, String value) {
        return value.isEmpty() ? this : and(new Form(List.of(name + "=" + URLEncoder.encode(value, UTF_8))));
    }

    Form and(Form more) {
        return new Form(Stream.concat(pairs.stream(), more.pairs.stream()).toList());
    }

    String encoded() {
        return String.join("&", pairs);
    }
}
