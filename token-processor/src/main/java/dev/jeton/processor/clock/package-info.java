/** Clocks that protect expiry and deletion from a wall clock that jumps or is wrong. */
@NullMarked
package dev.jeton.processor.clock;

import org.jspecify.annotations.NullMarked;
