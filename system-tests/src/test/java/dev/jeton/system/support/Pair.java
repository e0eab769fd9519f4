package dev.jeton.system.support;

/** An access token, and the refresh token that came with it, if any. */
public record Pair(String access, String refresh) {}
