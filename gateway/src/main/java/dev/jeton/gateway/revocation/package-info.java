/** Ending tokens before they expire. */
@NullMarked
package dev.jeton.gateway.revocation;

import org.jspecify.annotations.NullMarked;
