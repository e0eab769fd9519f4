package dev.jeton.verifier;

import dev.jeton.verifier.internal.DpopCheck;
import java.net.URI;
import java.security.Provider;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Accepts each DPoP proof once, by remembering it for as long as it would pass. Thread-safe. */
final class Proofs {
    static final long SKEW_SECONDS = DpopCheck.SKEW_MS / 1000;

    private static final int MAX_REMEMBERED = 1_000_000;

    private final @Nullable Provider provider;
    private final IdSet seen = new IdSet();
    private long forgottenAt;

    Proofs(@Nullable Provider provider) {
        this.provider = provider;
    }

    Verification check(Verification.Valid valid, String token, String proof, String method, URI url) {
        long nowMs = System.currentTimeMillis();
        if (new DpopCheck(method, url.toString(), token, nowMs, provider).of(proof) instanceof DpopCheck.Proven proven
                && valid.dpopKey().equals(Optional.of(proven.key()))) {
            return remember(DpopCheck.sha256(proven.key() + proven.id()), nowMs / 1000)
                    .orElse(valid);
        }
        return new Verification.Invalid(Verification.Reason.PROOF);
    }

    private synchronized Optional<Verification> remember(byte[] id, long now) {
        if (seen.contains(id)) {
            return Optional.of(new Verification.Invalid(Verification.Reason.PROOF));
        }
        if (seen.size() >= MAX_REMEMBERED && forgottenAt != now) {
            forgottenAt = now;
            seen.forget(now);
        }
        if (seen.size() >= MAX_REMEMBERED) {
            return Optional.of(new Verification.Unknown("too many DPoP proofs to remember"));
        }
        seen.add(id, now + 2 * SKEW_SECONDS + 1, now);
        return Optional.empty();
    }
}
