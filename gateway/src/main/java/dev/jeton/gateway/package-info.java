/**
 * The OAuth server. It keeps no token state, so any gateway can serve any request. This package wires the others
 * together.
 */
@NullMarked
package dev.jeton.gateway;

import org.jspecify.annotations.NullMarked;
