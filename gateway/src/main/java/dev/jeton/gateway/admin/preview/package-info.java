/** Shows the tokens that a user and a client would get, and issues none. */
@NullMarked
package dev.jeton.gateway.admin.preview;

import org.jspecify.annotations.NullMarked;
