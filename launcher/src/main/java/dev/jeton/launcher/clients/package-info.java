/** {@code jeton clients}. */
@NullMarked
package dev.jeton.launcher.clients;

import org.jspecify.annotations.NullMarked;
