/** The layout of one partition's three stores: what is kept under which key, and for how long. */
@NullMarked
package dev.jeton.state.store;

import org.jspecify.annotations.NullMarked;
