/** Checks Jeton's access tokens inside an API. Start at {@link dev.jeton.verifier.TokenVerifier}. */
@NullMarked
package dev.jeton.verifier;

import org.jspecify.annotations.NullMarked;
