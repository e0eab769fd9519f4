package dev.jeton.schemas;

/** The names of Jeton's Kafka topics. Only {@link #EVENTS} and {@link #JSON_EVENTS} are meant for other programs. */
public final class Topics {
    /** Commands in. */
    public static final String LOG = "jeton.log";

    /** Facts out, as {@code Event} messages. Read it with {@code isolation.level=read_committed}. */
    public static final String EVENTS = "jeton.events";

    /** The same facts as JSON, where processors run with {@code --json-events}. */
    public static final String JSON_EVENTS = "jeton.events.json";

    /** Keys, wrapped by the master key. */
    public static final String KEYS = "jeton.keys";

    /** The clients that are made at run time. */
    public static final String CLIENTS = "jeton.clients";

    /** The logout tokens and security events that wait for their receivers, and the receivers' streams. */
    public static final String OUTBOX = "jeton.outbox";

    /** Which node serves each partition. */
    public static final String OWNERS = "jeton.owners";

    private Topics() {}

    /** The name that MirrorMaker gives a region's topic in the others. */
    public static String mirrored(String region, String topic) {
        return region + "." + topic;
    }
}
