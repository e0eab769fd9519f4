/** Finding out which client is calling (RFC 6749 2.3). */
@NullMarked
package dev.jeton.gateway.client;

import org.jspecify.annotations.NullMarked;
