/** The keys that sign, encrypt and hash tokens, and how they are kept in Kafka under the master key. */
@NullMarked
package dev.jeton.gateway.keys;

import org.jspecify.annotations.NullMarked;
