/** Finds out which client is calling (RFC 6749 2.3, RFC 7523). */
@NullMarked
package dev.jeton.gateway.authentication.client;

import org.jspecify.annotations.NullMarked;
