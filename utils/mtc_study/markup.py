"""The parts of a report's HTML: its frame, pictures, and tables that sort and save as CSV."""

import base64
import io
from collections.abc import Collection, Sequence
from html import escape
from typing import Any

from .quantities import Setting, is_plain_number, sort_key

STYLE = """body { font: 15px/1.4 sans-serif; max-width: 1200px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.45em; font-weight: 500; line-height: 1.35 } h1, p { overflow-wrap: anywhere }
h2 { margin-top: 2em; border-bottom: 2px solid #0072b2 } img { max-width: 100% }
nav, .note, code { color: #555 } nav a { margin-left: 1em } summary { cursor: pointer }
.rows { max-height: 36em; overflow: auto } .save { display: inline-block; margin: 4px 0 1em }
table { border-collapse: collapse; font-size: 13px } .save { font-size: 13px }
td, th { padding: 2px 7px; text-align: left; border-bottom: 1px solid #ddd }
td { white-space: nowrap } .long { white-space: normal; min-width: 20em; overflow-wrap: anywhere }
.marked { background: #fde3d3 }
th { position: sticky; top: 0; background: #eef2f5; vertical-align: bottom }
th button { all: unset; cursor: pointer } th button:focus-visible { outline: auto }
[aria-sort=ascending] button::after { content: "\\a0▲" }
[aria-sort=descending] button::after { content: "\\a0▼" }
@media print { .rows { max-height: none } }"""

# Each title has the order of its column, so the browser needs to know nothing of units. The rows
# without a value are not in that order, and stay at the end.
SCRIPT = """for (const table of document.querySelectorAll("table")) {
  const body = table.tBodies[0], rows = [...body.rows];
  for (const button of table.querySelectorAll("button")) button.onclick = () => {
    const title = button.parentNode, down = title.getAttribute("aria-sort") === "ascending";
    const sorted = JSON.parse(button.dataset.order).map(place => rows[place]);
    for (const other of title.parentNode.cells) other.removeAttribute("aria-sort");
    title.setAttribute("aria-sort", down ? "descending" : "ascending");
    body.prepend(...(down ? sorted.reverse() : sorted));
  };
}"""

LONGEST_UNBROKEN = 40  # The characters of a table's cell that stay on one line

Rows = Sequence[Sequence[Any]]


class Degrees(float):
    """A latitude or a longitude, which is shown to about a metre."""
    decimals = 5


class Load(float):
    """The percentage of a channel that was used."""
    decimals = 2


def shown(value: object, digits: int = 4) -> str:
    if isinstance(value, (Degrees, Load)):
        return f"{value:.{value.decimals}f}"
    if isinstance(value, float):
        # A share that falls short of 100% is never rounded up to it.
        while value < 100 and f"{value:.{digits}g}" == "100" and digits < 12:
            digits += 1
        return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"
    return "–" if value is None else f"{value:,}" if isinstance(value, int) else str(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def csv_field(value: object) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    if isinstance(value, Setting) and is_plain_number(value):
        return value
    # Quotes do not keep a spreadsheet from running a formula, but an apostrophe before it does.
    if value.startswith(("\t", "\r", "\n", "'")) or value.lstrip().startswith(tuple("=+-@＝＋－＠")):
        value = "'" + value
    return '"' + value.replace('"', '""') + '"'


def data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def heading(title: str, column: list[Any]) -> str:
    order = sorted((place for place, value in enumerate(column) if value is not None),
                   key=lambda place: sort_key(column[place]))
    return f'<th><button data-order="[{",".join(map(str, order))}]">{escape(title)}</button>'


def entry(value: object) -> str:
    text = shown(value)
    return ('<td class="long">' if len(text) > LONGEST_UNBROKEN else "<td>") + escape(text)


def table(name: str, titles: str | Sequence[str], rows: Rows, marked: Collection[int] = (),
          sortable: bool = True) -> str:
    """`name` is that of the CSV file, and `marked` has the places of the rows that stand out."""
    if not rows:
        return "<p>None were logged.</p>"
    titles = titles.split(", ") if isinstance(titles, str) else titles
    head = "".join(heading(title, [row[place] for row in rows]) if sortable and len(rows) > 1 else
                   f"<th>{escape(title)}" for place, title in enumerate(titles))
    body = "".join(('<tr class="marked">' if place in marked else "<tr>") + "".join(map(entry, row))
                   for place, row in enumerate(rows))
    text = "".join(",".join(map(csv_field, row)) + "\r\n" for row in [titles, *rows])
    # Excel reads a file as UTF-8 only if it starts with a byte order mark.
    link = data_url("text/csv;charset=utf-8", text.encode("utf-8-sig", errors="replace"))
    return (f'<div class="rows"><table id="{name}"><thead><tr>{head}<tbody>{body}</table></div>'
            f'<a class="save" download="{name}.csv" href="{link}">'
            f'Save {counted(len(rows), "row")} as CSV</a>')


def filled(titles: Sequence[str], rows: Rows) -> tuple[list[str], list[list[Any]]]:
    """Leaves out the columns that have no value."""
    kept = [place for place in range(len(titles))
            if any(row[place] not in (None, "") for row in rows)]
    return [titles[place] for place in kept], [[row[place] for place in kept] for row in rows]


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def note(text: str) -> str:
    return f'<p class="note">{escape(text)}</p>'


def command(text: str) -> str:
    return f"<p><code>{escape(text)}</code></p>"


def image(title: str, figure: Any) -> str:
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=130)
    return f'<img alt="{title}" src="{data_url("image/png", png.getvalue())}">'


def picture(title: str, figure: Any, absent: str = "") -> str:
    return f"<h3>{title}</h3>" + (f"<p>{absent}</p>" if figure is None else image(title, figure))


def page(file_name: str, opening: list[str], sections: dict[str, list[str]]) -> str:
    """The first sentence of `opening` is the headline."""
    links = "".join(f' <a href="#part-{number}">{escape(title)}</a>'
                    for number, title in enumerate(sections, 1))
    parts = ['<!doctype html><html lang="en"><meta charset="utf-8">',
             '<meta name="viewport" content="width=device-width">',
             f"<title>{escape(file_name)}</title><style>{STYLE}</style>",
             f"<h1>{escape(opening[0])}</h1>", *map(paragraph, opening[1:]),
             f"<nav>{escape(file_name)}{links}</nav>"]
    for number, (title, content) in enumerate(sections.items(), 1):
        parts += [f'<h2 id="part-{number}">{escape(title)}</h2>', *content]
    return "\n".join([*parts, f'<script type="module">{SCRIPT}</script>'])
