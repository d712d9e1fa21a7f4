package dev.winnow.spark.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.io.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes {@code report.html}: one file that loads nothing. The user's text is always escaped. */
public final class ReportPage {
  public static final String FILE = "report.html";
  private static final int LONGEST_OPTION = 2000;

  private ReportPage() {}

  /** The whole page, where {@code lines} state the finding. */
  public static String of(Report report, List<String> lines, Audit audit, JsonNode summary) {
    String command = summary.get("command").asText();
    StringBuilder body = new StringBuilder(tag("h1", "Winnow " + command));
    body.append("<section class=\"finding\">");
    lines.forEach(line -> body.append(tag("p", line)));
    body.append("</section>");
    body.append(tag("h2", "Guarantee")).append(tag("p", summary.get("guarantee").asText()));
    body.append(checks(audit));
    if (!audit.plainWarnings().isEmpty())
      body.append(tag("h2", "Warnings")).append(list("warnings", audit.plainWarnings()));
    if (!report.figures.isEmpty()) body.append(tag("h2", "Plots"));
    body.append("<div class=\"figures\">");
    for (Figure figure : report.figures)
      body.append(figure.ticks.isEmpty() ? "<figure>" : "<figure class=\"wide\">")
          .append(tag("h3", figure.title))
          .append("<div class=\"plot\"></div>")
          .append(tag("figcaption", figure.caption))
          .append("</figure>");
    body.append("</div>");
    report.tables.forEach((title, rows) -> body.append(table(title, rows)));
    List<List<String>> options = new ArrayList<>(List.of(List.of("Option", "Value")));
    if (!summary.get("inputs").isEmpty())
      options.add(List.of("inputs", show(summary.get("inputs"))));
    JsonNode given = summary.get("options");
    for (Iterator<String> names = given.fieldNames(); names.hasNext(); ) {
      String name = names.next();
      String value = show(given.get(name));
      if (!value.isEmpty() && !value.equals("false")) options.add(List.of(name, value));
    }
    body.append(table("Options", options))
        .append(tag("footer", "Winnow " + Json.winnowVersion() + ". Plots by Apache ECharts."));
    String scripts = report.figures.isEmpty() ? "" : scripts(report.figures);
    return resource("report.html").formatted(command, resource("report.css"), body, scripts);
  }

  /** The failed checks stand open, and all are listed behind one line. */
  private static String checks(Audit audit) {
    if (audit.checks().isEmpty()) return "";
    StringBuilder html = new StringBuilder();
    if (audit.isInDoubt()) {
      Stream<String> failures =
          audit.failures().stream().map(check -> check.assumption() + ": " + check.detail());
      html.append(tag("h3", "The guarantee is in doubt")).append(list("doubts", failures.toList()));
    }
    Stream<String> all =
        audit.checks().stream()
            .map(
                check ->
                    check.assumption()
                        + ", "
                        + check.verdict().toString().replace('_', ' ')
                        + ": "
                        + check.detail());
    return html
        + "<details>"
        + tag("summary", "All checks of assumptions")
        + list("checks", all.toList())
        + "</details>";
  }

  private static String list(String style, List<String> items) {
    return items.stream()
        .map(item -> tag("li", item))
        .collect(Collectors.joining("", "<ul class=\"" + style + "\">", "</ul>"));
  }

  private static String scripts(List<Figure> figures) {
    String data = Json.compact(figures).replace("<", "\\u003c");
    return Wording.format(
        """
        <script type="application/json" id="figures">%s</script>
        <script>%s</script>
        <script>%s</script>
        """,
        data, resource("echarts.min.js"), resource("report.js"));
  }

  private static String show(JsonNode value) {
    StringJoiner items = new StringJoiner(", ");
    value.forEach(item -> items.add(item.asText()));
    String text = value.isArray() ? items.toString() : value.asText("");
    return text.length() > LONGEST_OPTION ? text.substring(0, LONGEST_OPTION) + "…" : text;
  }

  private static String table(String title, List<List<String>> rows) {
    StringBuilder html = new StringBuilder(tag("h2", title)).append("<table>");
    for (int r = 0; r < rows.size(); r++) {
      html.append("<tr>");
      for (String cell : rows.get(r)) html.append(tag(r == 0 ? "th" : "td", cell));
      html.append("</tr>\n");
    }
    return html.append("</table>\n").toString();
  }

  private static String tag(String name, String text) {
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    return "<" + name + ">" + escaped.replace("\"", "&quot;") + "</" + name + ">";
  }

  private static String resource(String name) {
    try (InputStream in =
        requireNonNull(ReportPage.class.getResourceAsStream("/dev/winnow/report/" + name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
