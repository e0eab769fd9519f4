/** The command that starts the sidecar. */
@NullMarked
package dev.jeton.launcher.sidecar;

import org.jspecify.annotations.NullMarked;
