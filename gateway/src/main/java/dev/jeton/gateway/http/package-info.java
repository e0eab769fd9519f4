/** Takes a request to its realm and endpoint, and says which origins may read the answer. */
@NullMarked
package dev.jeton.gateway.http;

import org.jspecify.annotations.NullMarked;
