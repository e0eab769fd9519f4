package dev.jeton.http;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What answers each HTTP method at one path. */
public final class MethodTable<T> {
    private final Map<String, T> byMethod = new TreeMap<>();

    public MethodTable<T> add(String method, T answering) {
        byMethod.put(method, answering);
        return this;
    }

    public Set<String> methods() {
        return byMethod.keySet();
    }

    /** Refuses with 405 if nothing answers this method. HEAD is answered as GET is. */
    public T require(String method) {
        T found = byMethod.get(method.equals("HEAD") ? "GET" : method);
        if (found == null) {
            String allowed = String.join(", ", methods());
            throw ErrorCode.METHOD_NOT_ALLOWED
                    .because("wrong_method", "This route takes " + allowed + ".")
                    .withHeader("Allow", allowed);
        }
        return found;
    }
}
