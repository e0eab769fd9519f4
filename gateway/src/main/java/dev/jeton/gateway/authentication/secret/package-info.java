/** Checks passwords and client secrets, without blocking an event loop or helping a guesser. */
@NullMarked
package dev.jeton.gateway.authentication.secret;

import org.jspecify.annotations.NullMarked;
