/** A peer for the comparison: Spring Authorization Server on PostgreSQL. */
@NullMarked
package dev.jeton.peer;

import org.jspecify.annotations.NullMarked;
