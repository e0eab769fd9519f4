package dev.jeton.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** What one connection asks, and what it takes for a correct answer. One thread calls it. */
public interface Caller {
    byte[] nextRequest();

    /** Given the body of a success, or the location of a redirect. */
    boolean isCorrect(String body);

    /** A form posted with HTTP Basic. */
    static byte[] post(URI url, String basic, String form) {
        return request("POST", url.getRawPath(), basic, "application/x-www-form-urlencoded", form);
    }

    static byte[] request(String method, String path, String authorization, String type, String body) {
        return (method + " " + path + " HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: " + authorization
                        + "\r\nContent-Type: " + type + "\r\nContent-Length: " + body.length() + "\r\n\r\n" + body)
                .getBytes(US_ASCII);
    }

    /** Takes the steps in order, again and again. One that fails is repeated. */
    static Caller inTurn(List<Caller> steps) {
        Deque<Caller> next = new ArrayDeque<>(steps);
        return of(
                () -> next.element().nextRequest(), body -> next.element().isCorrect(body) && next.add(next.remove()));
    }

    static Caller of(Supplier<byte[]> requests, Predicate<String> check) {
        return new Caller() {
            @Override
            public byte[] nextRequest() {
                return requests.get();
            }

            @Override
            public boolean isCorrect(String body) {
                return check.test(body);
            }
        };
    }
}
