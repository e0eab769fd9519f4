/** The commands that a gateway writes to the log, and their audit lines. */
@NullMarked
package dev.jeton.gateway.token.log;

import org.jspecify.annotations.NullMarked;
