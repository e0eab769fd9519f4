package dev.jeton.state.store;

/** Names one of a partition's three {@link Stores}. */
public enum StoreName {
    CTS,
    DENYLIST,
    ALLOWLIST
}
