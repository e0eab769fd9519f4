/** Telling an API what a token is. */
@NullMarked
package dev.jeton.gateway.introspection;

import org.jspecify.annotations.NullMarked;
