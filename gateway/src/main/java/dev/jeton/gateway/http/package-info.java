/** The edge: HTTP becomes a typed request here, and an answer or a refusal becomes HTTP. */
@NullMarked
package dev.jeton.gateway.http;

import org.jspecify.annotations.NullMarked;
