/** Ids, and the routing that they carry. */
@NullMarked
package dev.jeton.state.id;

import org.jspecify.annotations.NullMarked;
