package dev.jeton.gateway.token.format;

import dev.jeton.verifier.internal.Uris;
import java.util.Collection;
import java.util.List;

/** The APIs that a token may be shown to. */
public sealed interface Audience {
    /** No resource was asked for, so {@code aud} is the client itself. */
    record OwnClient() implements Audience {
        @Override
        public List<String> resources() {
            return List.of();
        }
    }

    /** One or more APIs (RFC 8707). */
    record Resources(List<String> resources) implements Audience {
        public Resources {
            if (resources.isEmpty()) {
                throw new IllegalArgumentException("a token for no resource is for its own client");
            }
        }
    }

    /** From the list that a request or a record has, which is empty for the client itself. */
    static Audience of(List<String> resources) {
        return resources.isEmpty() ? new OwnClient() : new Resources(resources);
    }

    /** That list again. */
    List<String> resources();

    /** Whether this API is among its resources, in any spelling. */
    default boolean names(String api) {
        return resources().stream().anyMatch(named -> Uris.areEqual(named, api));
    }

    /** Whether it is for APIs, and none of them goes by one of these names. */
    default boolean excludes(Collection<String> names) {
        return this instanceof Resources && names.stream().noneMatch(this::names);
    }
}
