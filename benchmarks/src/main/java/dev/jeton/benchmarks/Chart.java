package dev.jeton.benchmarks;

import java.util.Collections;
import java.util.Map;

/** A bar chart in SVG. Each group has its own scale, since the point is the ratios within it. */
final class Chart {
    private static final int ROW = 20;
    private static final int LEFT = 90;
    private static final int LONGEST = 520;

    private Chart() {}

    static String of(Map<String, Map<String, Double>> groups, String highlighted) {
        StringBuilder body = new StringBuilder();
        int y = ROW / 2;
        for (Map.Entry<String, Map<String, Double>> group : groups.entrySet()) {
            y += ROW;
            body.append(Figures.format(
                    "<text x='12' y='%d' font-weight='bold'>%s, per second</text>%n", y, group.getKey()));
            double most = Collections.max(group.getValue().values());
            for (Map.Entry<String, Double> bar : group.getValue().entrySet()) {
                y += ROW;
                long width = Math.round(LONGEST * bar.getValue() / most);
                body.append(Figures.format(
                        "<text x='12' y='%d'>%s</text><rect x='%d' y='%d' width='%d' height='14' fill='%s'/><text x='%d' y='%d'>%,.0f</text>%n",
                        y,
                        bar.getKey(),
                        LEFT,
                        y - 12,
                        width,
                        bar.getKey().equals(highlighted) ? "#2b4fd0" : "#a8b0c3",
                        LEFT + width + 6,
                        y,
                        bar.getValue()));
            }
            y += ROW / 2;
        }
        return Figures.format(
                "<svg xmlns='http://www.w3.org/2000/svg' width='680' height='%d' font-family='sans-serif' font-size='13' fill='#1b2030'>%n"
                        + "<rect width='100%%' height='100%%' fill='#fff'/>%n%s</svg>%n",
                y + ROW / 2, body);
    }
}
