/** Tokens that outrun replication: asking the region that issued them, or waiting for the mirror. */
@NullMarked
package dev.jeton.gateway.token.region;

import org.jspecify.annotations.NullMarked;
