/** Checking secrets and passwords, without blocking an event loop or helping a guesser. */
@NullMarked
package dev.jeton.gateway.credential;

import org.jspecify.annotations.NullMarked;
