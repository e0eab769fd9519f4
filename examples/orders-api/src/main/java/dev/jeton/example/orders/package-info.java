/** An API that embeds the verifier. */
@NullMarked
package dev.jeton.example.orders;

import org.jspecify.annotations.NullMarked;
