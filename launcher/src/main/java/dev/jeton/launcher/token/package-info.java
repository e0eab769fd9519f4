/** {@code jeton token}. */
@NullMarked
package dev.jeton.launcher.token;

import org.jspecify.annotations.NullMarked;
