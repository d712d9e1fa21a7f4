package dev.winnow.spark.internal.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * A graph that was found, which can be written as GraphML. A node's name is its attribute {@code
 * name}.
 */
public record GraphMl(Table nodes, Table edges, long edgeCount, boolean directed) {
  public static final String FILE = "graph.graphml";

  /** The command line writes no larger graph. */
  public static final long MAX_EDGES = 1_000_000;

  public void write(OutputStream out) throws IOException {
    try {
      Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeStartElement("graphml");
      xml.writeDefaultNamespace("http://graphml.graphdrawing.org/xmlns");
      List<String> nodeKeys = declare(xml, "node", nodes, 0);
      List<String> edgeKeys = declare(xml, "edge", edges, 2);
      xml.writeStartElement("graph");
      xml.writeAttribute("edgedefault", directed ? "directed" : "undirected");
      Map<String, String> ids = new HashMap<>();
      for (Iterator<String[]> rows = rows(nodes); rows.hasNext(); ) {
        String[] row = rows.next();
        xml.writeStartElement("node");
        xml.writeAttribute("id", ids.computeIfAbsent(row[0], name -> "n" + ids.size()));
        finish(xml, nodeKeys, row);
      }
      for (Iterator<String[]> rows = rows(edges); rows.hasNext(); ) {
        String[] row = rows.next();
        xml.writeStartElement("edge");
        xml.writeAttribute("source", ids.get(row[0]));
        xml.writeAttribute("target", ids.get(row[1]));
        finish(xml, edgeKeys, row);
      }
      xml.writeEndDocument();
      xml.flush();
      text.flush();
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
  }

  /** Declares the columns from {@code first} on, and returns their keys. */
  private static List<String> declare(XMLStreamWriter xml, String owner, Table table, int first)
      throws XMLStreamException {
    List<String> keys = new ArrayList<>();
    for (int c = first; c < table.columns().size(); c++) {
      String name = c == 0 ? "name" : table.columns().name(c);
      keys.add(owner + "_" + name);
      xml.writeEmptyElement("key");
      xml.writeAttribute("id", owner + "_" + name);
      xml.writeAttribute("for", owner);
      xml.writeAttribute("attr.name", name);
      xml.writeAttribute("attr.type", table.type(c).typeName());
    }
    return keys;
  }

  /** Writes a row's last cells. XML cannot hold most control characters. */
  private static void finish(XMLStreamWriter xml, List<String> keys, String[] row)
      throws XMLStreamException {
    for (int k = 0; k < keys.size(); k++) {
      String cell = row[row.length - keys.size() + k];
      if (cell.isEmpty()) continue;
      xml.writeStartElement("data");
      xml.writeAttribute("key", keys.get(k));
      xml.writeCharacters(
          cell.chars().allMatch(c -> c >= ' ' && c < 0xfffe)
              ? cell
              : cell.replaceAll("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ufffe\\uffff]", "\ufffd"));
      xml.writeEndElement();
    }
    xml.writeEndElement();
    xml.writeCharacters("\n");
  }

  private static Iterator<String[]> rows(Table table) {
    int width = table.columns().size();
    return table
        .openAll()
        .flatMap(rows -> Pull.iterator(() -> rows.next() ? cells(rows, width) : null))
        .toLocalIterator();
  }

  private static String[] cells(Rows row, int width) {
    return IntStream.range(0, width).mapToObj(row::text).toArray(String[]::new);
  }
}
