/** The HTML that users see. Templates escape everything, and no page needs a script. */
@NullMarked
package dev.jeton.gateway.browser.page;

import org.jspecify.annotations.NullMarked;
