/** Rules that the gateway, the sidecar and the verifier share. They are no public API, and change without notice. */
@NullMarked
package dev.jeton.verifier.internal;

import org.jspecify.annotations.NullMarked;
