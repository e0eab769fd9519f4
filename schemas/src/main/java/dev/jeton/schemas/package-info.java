/** Topic names, and the versioning that all stored messages share. */
@NullMarked
package dev.jeton.schemas;

import org.jspecify.annotations.NullMarked;
