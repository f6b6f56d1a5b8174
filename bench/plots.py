"""The results of a sweep, and their plots. Lines are simulated; black crosses are measured."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure


@dataclass(frozen=True)
class Setup:
    queue: str = "distributed"
    order: str = "lifo"
    split: str = "dynamic"

    def options(self) -> list[str]:
        return ["--queue", self.queue, "--order", self.order, "--split", self.split]


@dataclass
class Point:
    study: str
    case: str
    queue: str
    order: str
    split: str
    threads: int
    kind: str
    mining_seconds: float
    process_seconds: float
    mining_speed_up: float
    process_speed_up: float
    tasks: int

    def setup(self) -> Setup:
        return Setup(self.queue, self.order, self.split)


@dataclass
class TaskSize:
    case: str
    split: str
    under_microseconds: int
    tasks: int


Lines = dict[str, list[tuple[Point, float]]]


def lines_of(
    points: Sequence[Point], name: Callable[[Point], str], field: str = "mining_speed_up"
) -> Lines:
    lines: Lines = {}
    for point in points:
        lines.setdefault(name(point), []).append((point, getattr(point, field)))
    return lines


def draw_panel(axes: Any, title: str, lines: Lines, speed_up: bool) -> None:
    workers = sorted({point.threads for line in lines.values() for point, _ in line})
    if speed_up:
        axes.plot(workers, workers, ":", color="grey", label="ideal")
    for name, line in lines.items():
        for kind, style, label in (
            ("simulated", "--" if "fifo" in name else "-", name),
            ("measured", "kx", None),
        ):
            if values := [(point.threads, value) for point, value in line if point.kind == kind]:
                axes.plot(*zip(*values), style, label=label)
    axes.set_xscale("log", base=2)
    axes.set_xticks(workers, map(str, workers))
    if speed_up:
        axes.set_yscale("log", base=2)
        axes.set_yticks(workers, map(str, workers))
    else:
        axes.set_ylim(bottom=0)
    axes.set(
        title=title,
        xlabel="workers (lines simulated, crosses measured)",
        ylabel="speed-up" if speed_up else "seconds",
    )
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")


def save(figure: Figure, path: Path) -> None:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "lode"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def draw(path: Path, panels: dict[str, Lines], speed_up: bool = True) -> None:
    figure = Figure(figsize=(4.4 * len(panels), 3.8), layout="constrained")
    for i, (title, lines) in enumerate(panels.items()):
        draw_panel(figure.add_subplot(1, len(panels), i + 1), title, lines, speed_up)
    save(figure, path)


def draw_task_sizes(path: Path, sizes: Sequence[TaskSize]) -> None:
    figure = Figure(figsize=(6, 3.8), layout="constrained")
    axes = figure.add_subplot()
    for split in dict.fromkeys(size.split for size in sizes):
        ends, tasks = zip(*((s.under_microseconds, s.tasks) for s in sizes if s.split == split))
        halves = [end / 2 for end in ends]
        axes.bar(halves, tasks, halves, align="edge", alpha=0.6, label=split)
    axes.set(xscale="log", yscale="log", xlabel="task time in microseconds", ylabel="tasks")
    axes.set_title(f"{sizes[0].case}, 32 workers, simulated")
    axes.legend()
    save(figure, path)


def draw_all(points: Sequence[Point], sizes: Sequence[TaskSize], folder: Path) -> None:
    strong, to_file, weak, models = (
        [p for p in points if p.study == study] for study in ("strong", "file", "weak", "models")
    )
    draw(
        folder / "strong.svg",
        {
            "Mining phase": lines_of(strong, lambda p: p.case),
            "Whole process": lines_of(strong, lambda p: p.case, "process_speed_up"),
            "Whole process, writing a file": lines_of(
                to_file, lambda p: p.case, "process_speed_up"
            ),
        },
    )
    weak_lines = lines_of(weak, lambda _: "mining phase", "mining_seconds")
    weak_lines |= lines_of(weak, lambda _: "whole process", "process_seconds")
    draw(folder / "weak.svg", {"Graphs in proportion to workers": weak_lines}, speed_up=False)
    cases = {
        case: [p for p in models if p.case == case]
        for case in dict.fromkeys(p.case for p in models)
    }
    draw(
        folder / "queues.svg",
        {
            case: lines_of(
                [p for p in runs if p.split == "dynamic"], lambda p: f"{p.queue} {p.order}"
            )
            for case, runs in cases.items()
        },
    )
    draw(
        folder / "splits.svg",
        {
            case: lines_of(
                [p for p in runs if p.setup() == Setup(split=p.split)], lambda p: p.split
            )
            for case, runs in cases.items()
        },
    )
    draw_task_sizes(folder / "task-sizes.svg", sizes)
