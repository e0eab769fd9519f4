/** What the device flow and CIBA share: a user answers in a browser, and the client polls for that answer. */
@NullMarked
package dev.jeton.gateway.oauth.polling;

import org.jspecify.annotations.NullMarked;
