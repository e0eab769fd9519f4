package dev.jeton.gateway.credential;

/**
 * A plain secret that was given with a line end, as a Kubernetes Secret made with {@code echo} is. It matches with and
 * without it: a person types the one, and a client that reads the same Secret sends the other.
 */
public final class SecretWithLineEnd implements Credential {
    private final FastHash with;
    private final FastHash without;

    public SecretWithLineEnd(String with, String without) {
        this.with = FastHash.of(with);
        this.without = FastHash.of(without);
    }

    @Override
    public boolean matches(String presented) {
        return without.matches(presented) || with.matches(presented);
    }

    /** The hash of the secret as it was given, by which a realm's roster knows it. */
    @Override
    public String encoded() {
        return with.encoded();
    }
}
