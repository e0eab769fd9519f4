/** Facts as JSON, and the recent ones that the console shows. */
@NullMarked
package dev.jeton.gateway.event;

import org.jspecify.annotations.NullMarked;
