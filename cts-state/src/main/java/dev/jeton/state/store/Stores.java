package dev.jeton.state.store;

import java.util.List;
import java.util.function.Function;

/**
 * One of something for each of a partition's stores.
 *
 * @param cts server-side tokens, and every grant
 * @param denylist revoked tokens, revoked grants and cut-offs
 * @param allowlist client-side refresh tokens
 */
public record Stores<S>(S cts, S denylist, S allowlist) {
    public static final Stores<String> NAMES = new Stores<>("cts", "denylist", "allowlist");

    public <T> Stores<T> map(Function<? super S, ? extends T> function) {
        return new Stores<>(function.apply(cts), function.apply(denylist), function.apply(allowlist));
    }

    public S get(StoreName name) {
        return switch (name) {
            case CTS -> cts;
            case DENYLIST -> denylist;
            case ALLOWLIST -> allowlist;
        };
    }

    public List<S> all() {
        return List.of(cts, denylist, allowlist);
    }
}
