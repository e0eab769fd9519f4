/**
 * A small HTTP server for OAuth: forms, errors, limits and load shedding. The gateway and the sidecar both run on it.
 */
@NullMarked
package dev.jeton.http;

import org.jspecify.annotations.NullMarked;
