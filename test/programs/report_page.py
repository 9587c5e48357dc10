"""Reads a report's HTML as a browser would show it."""

import base64
import csv
import io
import json
from html.parser import HTMLParser


class Table:
    def __init__(self):
        self.titles, self.rows, self.marked, self.orders = [], [], [], {}
        self.file = b""  # What its link saves

    def column(self, title):
        return [row[self.titles.index(title)] for row in self.rows]

    def sorted_by(self, title):
        """The column after a click on its title."""
        return [self.column(title)[place] for place in self.orders[self.titles.index(title)]]

    def saved(self):
        """The rows of the CSV file by title. What has no quotes is read as a number."""
        return list(csv.DictReader(io.StringIO(self.file.decode("utf-8-sig"), newline=""),
                                   quoting=csv.QUOTE_NONNUMERIC))


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tables = {}
        self.texts = []  # The headings and paragraphs in their order
        self.pictures = []
        self.table = None
        self.into = None  # The list whose last item is being read
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "table":
            self.table = self.tables[attributes["id"]] = Table()
        elif tag == "tr" and self.table.titles:
            if attributes.get("class") == "marked":
                self.table.marked.append(len(self.table.rows))
            self.table.rows.append([])
        elif tag == "button":
            self.table.orders[len(self.table.titles) - 1] = json.loads(attributes["data-order"])
        elif "download" in attributes:
            self.table.file = base64.b64decode(attributes["href"].partition(",")[2])
        elif tag == "img":
            self.pictures.append(attributes["alt"])
        elif tag in ("th", "td", "h1", "h2", "h3", "p"):
            self.into = (self.table.titles if tag == "th" else
                         self.table.rows[-1] if tag == "td" else self.texts)
            self.into.append("")

    def handle_endtag(self, tag):
        if tag in ("table", "h1", "h2", "h3", "p"):
            self.into = None

    def handle_data(self, data):
        if self.into:
            self.into[-1] += data
