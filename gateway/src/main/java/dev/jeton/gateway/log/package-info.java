/** The gateway's side of the log: the commands that it writes, and what it does when one is in doubt. */
@NullMarked
package dev.jeton.gateway.log;

import org.jspecify.annotations.NullMarked;
