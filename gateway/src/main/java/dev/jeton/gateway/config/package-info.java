/** Reads the configuration, and holds the rules for a valid realm, client and user. */
@NullMarked
package dev.jeton.gateway.config;

import org.jspecify.annotations.NullMarked;
