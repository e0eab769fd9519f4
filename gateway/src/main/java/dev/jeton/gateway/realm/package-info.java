/** The configuration as the gateway uses it: checked, with defaults filled in, and immutable. */
@NullMarked
package dev.jeton.gateway.realm;

import org.jspecify.annotations.NullMarked;
