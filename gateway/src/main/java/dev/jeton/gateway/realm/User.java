package dev.jeton.gateway.realm;

import dev.jeton.gateway.credential.Credential;
import java.util.Map;

/** A user from the configuration. */
public record User(String name, Credential password, Map<String, Object> claims) {}
