/** What the fuzz tests of several modules share. It is not part of the product. */
@NullMarked
package dev.jeton.fuzz;

import org.jspecify.annotations.NullMarked;
