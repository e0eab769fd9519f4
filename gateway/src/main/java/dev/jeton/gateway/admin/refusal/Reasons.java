package dev.jeton.gateway.admin.refusal;

import dev.jeton.gateway.browser.page.Resources;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Properties;
import java.util.Set;

/** What each exact reason for a refusal means, in words for an operator. */
public final class Reasons {
    private static final Properties EXPLANATIONS = load();

    private Reasons() {}

    public static Set<String> all() {
        return EXPLANATIONS.stringPropertyNames();
    }

    public static String explain(String reason) {
        return EXPLANATIONS.getProperty(reason, reason);
    }

    private static Properties load() {
        Properties explanations = new Properties();
        try {
            explanations.load(new StringReader(Resources.text(Reasons.class, "reasons.properties")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return explanations;
    }
}
