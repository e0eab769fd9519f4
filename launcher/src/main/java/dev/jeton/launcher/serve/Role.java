package dev.jeton.launcher.serve;

/** What a node does. */
enum Role {
    ALL,
    GATEWAY,
    PROCESSOR;

    boolean servesClients() {
        return this != PROCESSOR;
    }

    boolean processes() {
        return this != GATEWAY;
    }
}
