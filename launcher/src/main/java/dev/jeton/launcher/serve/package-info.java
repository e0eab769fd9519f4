/** Starting a node, from its flags to its first answer. */
@NullMarked
package dev.jeton.launcher.serve;

import org.jspecify.annotations.NullMarked;
