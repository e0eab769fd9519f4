package dev.jeton.gateway.http;

/** Which other origins' scripts may read the answers of a route. */
enum CorsPolicy {
    /** It is public. */
    ANYONE,
    /** Those in a client's {@code allowedOrigins}, with or without cookies. */
    LISTED_ORIGINS,
    /** None: it may hold a flow, with which a script could answer in the user's place. */
    NOBODY
}
