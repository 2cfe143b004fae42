package radio.trellis.config.internal.schema;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The whole of {@link KeyReference} as one Markdown page. */
public final class ReferencePage {
    private static final String INTRODUCTION = """
        # Configuration reference

        Every section and key of `trellis.conf`. For the syntax see [configuration.md](configuration.md), which also says how
        this page is made from the plugins' Metatype. Do not edit it by hand.
        """;

    private ReferencePage() {}

    public static String of(Schema schema) {
        StringBuilder page = new StringBuilder(INTRODUCTION);
        for (String kind : schema.kinds()) {
            schema.form(kind, false).ifPresent(form -> append(page, "[" + kind + "]", form, form.typedKeys()));
            schema.form(kind, true).ifPresent(form -> {
                if (schema.form(kind, false)
                        .filter(plain -> plain.typedKeys().equals(form.typedKeys()))
                        .isPresent()) {
                    append(page, "[" + kind + " NAME]", form, List.of());
                    page.append("\nIt takes the keys of `[" + kind + "]`.\n");
                } else {
                    append(page, "[" + kind + " NAME]", form, form.typedKeys());
                }
            });
            if (kind.equals(Schema.PORT)) {
                for (String driver : schema.drivers()) {
                    schema.driver(driver).ifPresent(form -> append(page, "driver = " + driver, form, form.typedKeys()));
                }
            }
        }
        return page.toString();
    }

    private static void append(StringBuilder page, String heading, Form form, List<Key> keys) {
        page.append("\n## `" + heading + "`\n\n" + escape(form.description()) + " Plugin: `" + form.plugin() + "`.\n");
        if (!keys.isEmpty()) {
            page.append("\n| Key | Value | Default | Meaning |\n| --- | --- | --- | --- |\n");
        }
        for (Key key : keys) {
            page.append(Stream.of(KeyReference.value(key), KeyReference.fallback(key), key.description())
                    .map(ReferencePage::escape)
                    .collect(Collectors.joining(" | ", "| `" + key.name() + "` | ", " |\n")));
        }
    }

    private static String escape(String text) {
        return text.replaceAll("[|*<\\\\]", "\\\\$0").replaceAll("\\R", " ");
    }
}
