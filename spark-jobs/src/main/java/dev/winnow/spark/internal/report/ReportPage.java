package dev.winnow.spark.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.spark.internal.io.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;

/**
 * Writes {@code report.html}: one file that loads nothing. The user's text reaches it only escaped.
 */
public final class ReportPage {
  public static final String FILE = "report.html";
  private static final int LONGEST_OPTION = 2000;

  private ReportPage() {}

  /** {@code lines} state the finding. */
  public static String of(
      Report report, List<String> lines, List<String> warnings, JsonNode summary) {
    String command = summary.get("command").asText();
    StringBuilder body = new StringBuilder(tag("h1", "Winnow " + command));
    body.append("<section class=\"finding\">");
    lines.forEach(line -> body.append(tag("p", line)));
    body.append("</section>")
        .append(tag("h2", "Guarantee"))
        .append(tag("p", summary.get("guarantee").asText()));
    if (!warnings.isEmpty())
      body.append(tag("h2", "Warnings"))
          .append(
              warnings.stream()
                  .map(warning -> tag("li", warning))
                  .collect(Collectors.joining("", "<ul class=\"warnings\">", "</ul>")));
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
    summary
        .get("options")
        .fieldNames()
        .forEachRemaining(
            name -> {
              String value = show(summary.get("options").get(name));
              if (!value.isEmpty() && !value.equals("false")) options.add(List.of(name, value));
            });
    body.append(table("Options", options))
        .append(tag("footer", "Winnow " + Json.winnowVersion() + ". Plots by Apache ECharts."));
    String scripts =
        report.figures.isEmpty()
            ? ""
            : "<script type=\"application/json\" id=\"figures\">"
                + Json.compact(report.figures).replace("<", "\\u003c")
                + "</script>\n<script>"
                + resource("echarts.min.js")
                + "</script>\n<script>"
                + resource("report.js")
                + "</script>\n";
    return resource("report.html").formatted(command, resource("report.css"), body, scripts);
  }

  private static String show(JsonNode value) {
    String text =
        value.isArray()
            ? StreamSupport.stream(value.spliterator(), false)
                .map(JsonNode::asText)
                .collect(Collectors.joining(", "))
            : value.asText("");
    return text.length() > LONGEST_OPTION ? text.substring(0, LONGEST_OPTION) + "…" : text;
  }

  private static String table(String title, List<List<String>> rows) {
    return tag("h2", title)
        + IntStream.range(0, rows.size())
            .mapToObj(
                r ->
                    rows.get(r).stream()
                        .map(cell -> tag(r == 0 ? "th" : "td", cell))
                        .collect(Collectors.joining("", "<tr>", "</tr>\n")))
            .collect(Collectors.joining("", "<table>", "</table>\n"));
  }

  private static String tag(String name, String text) {
    return "<"
        + name
        + ">"
        + text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;")
        + "</"
        + name
        + ">";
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
