/** What a realm says about itself. */
@NullMarked
package dev.jeton.gateway.discovery;

import org.jspecify.annotations.NullMarked;
