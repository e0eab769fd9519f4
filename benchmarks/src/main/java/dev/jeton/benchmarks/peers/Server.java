package dev.jeton.benchmarks.peers;

import dev.jeton.benchmarks.load.Target;
import dev.jeton.benchmarks.load.WebClient;
import java.io.IOException;
import java.util.Optional;

/** A running token server. */
public interface Server extends AutoCloseable {
    /** Empty if it has no tokens of this form: {@code reference} or {@code RS256}. */
    Optional<Target> target(String form);

    /** Whether it has the password grant, with which the refresh workload logs in. */
    boolean refreshes();

    /** A client that gets RS256 JWTs. */
    WebClient webClient() throws IOException;

    @Override
    void close();
}
