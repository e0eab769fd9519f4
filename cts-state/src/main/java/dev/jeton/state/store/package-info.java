/**
 * The layout of one partition's three stores: what is kept under which key and for how long, and the types that read it
 * or describe a change to it.
 */
@NullMarked
package dev.jeton.state.store;

import org.jspecify.annotations.NullMarked;
