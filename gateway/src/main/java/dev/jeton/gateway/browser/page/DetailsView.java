package dev.jeton.gateway.browser.page;

import dev.jeton.gateway.realm.DetailsType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Json;
import dev.jeton.schemas.internal.GrantTerms;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One of a request's authorization details, as the consent page shows it: every field, so that nothing is approved unseen. */
public record DetailsView(String title, List<Row> rows) {
    /** A value, with the names that lead to it. */
    public record Row(String name, String value) {}

    static List<DetailsView> allIn(GrantTerms terms, Realm realm) {
        return Json.parseArray(terms.getAuthorizationDetails()).orElse(List.of()).stream()
                .map(entry -> of((Map<?, ?>) entry, realm))
                .toList();
    }

    private static DetailsView of(Map<?, ?> entry, Realm realm) {
        String type = String.valueOf(entry.get("type"));
        List<Row> rows = new ArrayList<>();
        entry.forEach((name, value) -> {
            if (!name.equals("type")) {
                addRows(inWords(name), value, rows);
            }
        });
        return new DetailsView(
                Optional.ofNullable(realm.clientPolicy().detailsTypes().get(type))
                        .map(DetailsType::description)
                        .orElse(type),
                rows);
    }

    private static void addRows(String name, @Nullable Object value, List<Row> rows) {
        if (value instanceof Map<?, ?> object && !object.isEmpty()) {
            object.forEach((inner, member) -> addRows(name + " › " + inWords(inner), member, rows));
        } else if (value instanceof List<?> items && !items.isEmpty()) {
            for (int i = 0; i < items.size(); i++) {
                addRows(items.get(i) instanceof Map ? name + " " + (i + 1) : name, items.get(i), rows);
            }
        } else {
            rows.add(new Row(
                    name,
                    value instanceof Double number
                            ? BigDecimal.valueOf(number).toPlainString()
                            : String.valueOf(value)));
        }
    }

    // So creditorName and creditor_name both read "creditor name".
    private static String inWords(Object name) {
        return name.toString().replaceAll("(?<=[a-z])(?=[A-Z])|_", " ").toLowerCase(Locale.ROOT);
    }
}
