package radio.trellis.api.status;

import radio.trellis.api.text.Table;

/**
 * A table on the web page.
 *
 * @param page the name of the page that shows it. A new name makes a new page
 */
public record Panel(String page, String title, Table table) {
    public static final String LINKS = "Links";
    public static final String NETWORK = "Network";
    public static final String MAIL = "Mail";
}
