/** Carries a request from page to page in the browser, and back to the app. */
@NullMarked
package dev.jeton.gateway.browser.flow;

import org.jspecify.annotations.NullMarked;
