package dev.jeton.gateway.browser.page;

import java.util.List;

/** One app on a user's account page. {@code unchecked} says that it chose its own name. */
public record AppView(
        String id, String name, boolean unchecked, String since, List<ConsentPage.Permission> permissions) {}
