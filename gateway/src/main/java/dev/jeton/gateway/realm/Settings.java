package dev.jeton.gateway.realm;

import java.net.URI;
import java.util.Map;

/** Everything that the configuration file says. A request sees one instance from start to end. */
public record Settings(URI publicUrl, Map<String, Realm> realms) {}
