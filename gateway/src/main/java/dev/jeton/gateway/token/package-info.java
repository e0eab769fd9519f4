/** Making tokens and reading them back, as references and as JWTs. */
@NullMarked
package dev.jeton.gateway.token;

import org.jspecify.annotations.NullMarked;
