/** The denylist's changelog, read by gateways for the revocation feed. */
@NullMarked
package dev.jeton.processor.feed;

import org.jspecify.annotations.NullMarked;
