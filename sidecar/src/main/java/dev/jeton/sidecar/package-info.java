/** The verifier behind a loopback port, for APIs in any language. */
@NullMarked
package dev.jeton.sidecar;

import org.jspecify.annotations.NullMarked;
