/** The authorization endpoint: from a client's request, through login and consent, to a code. */
@NullMarked
package dev.jeton.gateway.authorize;

import org.jspecify.annotations.NullMarked;
