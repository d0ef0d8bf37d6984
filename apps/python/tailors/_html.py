"""Results as a notebook shows them."""
from collections.abc import Iterable, Sequence
from html import escape


def _row(tag: str, cells: Sequence[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"


def _list(title: str, items: Iterable[str]) -> str:
    listed = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<p><b>{title}</b></p><ul>{listed}</ul>" if listed else ""


def html_of_run(heading: str, headline: str, totals: Sequence[Sequence[str]],
                reasons: Sequence[str], notes: Sequence[str]) -> str:
    # The classes stop MathJax from taking dollar signs in users' names for mathematics.
    return "".join([
        '<div class="tex2jax_ignore mathjax_ignore"><p>', escape(heading).replace("\n", "<br>"), "</p>",
        *(f"<p><b>{escape(line)}</b></p>" for line in headline.splitlines() if line),
        "<table><thead>", _row("th", totals[0]), "</thead><tbody>",
        *(_row("td", cells) for cells in totals[1:]), "</tbody></table>",
        _list("Why", reasons),
        _list("Notes", notes), "</div>"])
