/** Makes tokens and reads them back, as references and as JWTs. Nothing here asks the stores. */
@NullMarked
package dev.jeton.gateway.token.format;

import org.jspecify.annotations.NullMarked;
