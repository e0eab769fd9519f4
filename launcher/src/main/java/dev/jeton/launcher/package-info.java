/** The {@code jeton} command. */
@NullMarked
package dev.jeton.launcher;

import org.jspecify.annotations.NullMarked;
