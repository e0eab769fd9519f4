/** How a gateway reaches token state, in the same process or another. */
@NullMarked
package dev.jeton.state.query;

import org.jspecify.annotations.NullMarked;
