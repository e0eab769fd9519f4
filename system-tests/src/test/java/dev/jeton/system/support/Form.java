package dev.jeton.system.support;

import java.util.Locale;

/** The forms that a token can take, each with the realm that issues it. */
public enum Form {
    SERVER,
    SIGNED,
    ENCRYPTED;

    public String realm() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean isClientSide() {
        return this != SERVER;
    }
}
