/** Random values, and hashes of secrets and passwords. */
@NullMarked
package dev.jeton.gateway.crypto;

import org.jspecify.annotations.NullMarked;
