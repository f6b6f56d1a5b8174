#!/usr/bin/python3
"""Draws the "Lead" columns of docs/performance.md, as docs/plots/leads.svg."""

from pathlib import Path

from matplotlib.figure import Figure

import plots

DOCS = Path(__file__).resolve().parent.parent / "docs"


def leads_by_section(page: str) -> dict[str, dict[str, float]]:
    sections: dict[str, dict[str, float]] = {}
    for section in page.split("\n## ")[1:]:
        for table in section.split("\n\n"):
            rows = [[cell.strip(" `") for cell in row.split("|")[1:]] for row in table.split("\n")]
            if "Lead" in rows[0]:
                lead = rows[0].index("Lead")
                sections[section.split("\n")[0]] = {r[0]: float(r[lead][:-1]) for r in rows[2:]}
    return sections


def main() -> None:
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.add_subplot()
    cases: list[str] = []
    for section, leads in leads_by_section((DOCS / "performance.md").read_text()).items():
        bars = axes.barh(range(len(cases), len(cases) + len(leads)), leads.values(), label=section)
        axes.bar_label(bars, fmt="%.1fx", padding=3)
        cases += leads
    axes.set_yticks(range(len(cases)), cases)
    axes.invert_yaxis()
    axes.margins(x=0.1)
    axes.set_xlabel("the fastest peer's time, divided by lode's")
    axes.legend(loc="lower right")
    plots.save(figure, DOCS / "plots/leads.svg")


if __name__ == "__main__":
    main()
