/** The rules by which tokens get claims about their user or caller, and the CEL expressions in them. */
@NullMarked
package dev.jeton.gateway.realm.claims;

import org.jspecify.annotations.NullMarked;
