package radio.trellis.web.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import radio.trellis.api.status.Edge;
import radio.trellis.api.status.Panel;
import radio.trellis.api.status.StatusSource;
import radio.trellis.api.text.Table;

/** What the plugins contribute. One that fails is shown as failing, and hides no other. */
final class Panels {
    private static final int MAX_ROWS = 2000;

    private final Services services;

    Panels(Services services) {
        this.services = services;
    }

    List<Panel> all() {
        List<Panel> panels = new ArrayList<>();
        for (StatusSource source : services.all(StatusSource.class)) {
            try {
                panels.addAll(source.panels());
            } catch (RuntimeException | LinkageError e) {
                Table fault = new Table("Fault").add(e.getClass().getName());
                panels.add(new Panel("Plugins", source.getClass().getSimpleName() + " gives no status", fault));
            }
        }
        panels.sort(Comparator.comparing(Panel::title));
        return panels;
    }

    Map<String, Object> toJson() {
        return Reply.object(
                "panels",
                all().stream().map(Panels::toJson).toList(),
                "edges",
                services.all(StatusSource.class).stream()
                        .flatMap(Panels::edges)
                        .map(edge -> Reply.object(
                                "network", edge.network(), "from", edge.from(), "to", edge.to(), "label", edge.label()))
                        .toList());
    }

    private static Stream<Edge> edges(StatusSource source) {
        try {
            return source.edges().stream().limit(MAX_ROWS);
        } catch (RuntimeException | LinkageError e) {
            return Stream.empty();
        }
    }

    private static Map<String, Object> toJson(Panel panel) {
        List<List<String>> rows = panel.table().rows();
        return Reply.object(
                "page", panel.page(),
                "title", panel.title(),
                "headings", panel.table().headings(),
                "rows", rows.stream().limit(MAX_ROWS).toList(),
                "total", rows.size());
    }
}
