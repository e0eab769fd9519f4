/** Finds out what a presented token is, and spends those that are good once. */
@NullMarked
package dev.jeton.gateway.token;

import org.jspecify.annotations.NullMarked;
