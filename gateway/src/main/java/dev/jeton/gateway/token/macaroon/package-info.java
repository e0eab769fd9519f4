/** Access tokens that their holder can narrow without asking Jeton. */
@NullMarked
package dev.jeton.gateway.token.macaroon;

import org.jspecify.annotations.NullMarked;
