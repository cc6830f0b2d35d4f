"""`certkit run` at the scale of an aircraft, with its PDF. Run: python -m benchmarks.scale [ZONES ...]

A d after a number of zones adds a daily walk-around.
Each run is a process of its own, timed by its processor time. It needs a Unix-like system, for the memory.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl

from certkit.workbook.examples import path_of

IMPORTS = "import scipy.special, pandas, openpyxl, reportlab.platypus, matplotlib.pyplot"


def measured(*arguments: str, repeats: int = 1) -> tuple[float, float]:
    """The least processor time (s) of a Python process, and its peak memory (MB)."""
    runs = []
    for _ in range(repeats):
        process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode > 1:
            raise SystemExit(f"{arguments} failed")
        runs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return min(runs)


def aircraft(zones: int, folder: Path, daily: bool = False) -> Path:
    """The wing box's data on so many zones, each with a stress, a strength and threat rates of its own."""
    book, rng = openpyxl.load_workbook(path_of("wing-box")), np.random.default_rng(0)
    names = [f"Zone {index + 1}" for index in range(zones)]
    looks = [("Visual", 1800, "Seen from a stand", "dent"), ("Ultrasonic", 14400, "Ultrasonic scan", "size")]
    looks += [("Walk-around", 8, "Seen from a stand", "dent")] * daily
    threats = (("Tool", 3e-5, "Tool drop"), ("Stone", 1e-4, "Stone strike"))
    sheets = {
        "Zones": [("Zone", "Limit stress", "Strength", "Load", "Environment")]
        + [(name, rng.uniform(130, 160), f"{name} strength", "Wing gusts", "Exposed") for name in names],
        "Threats": [("Zone", "Threat", "Rate", "Energy", "Size", "Dent", "Residual strength", "VID size")]
        + [
            (name, threat, rate * rng.uniform(0.5, 2), energy, "Thin width", "Thin dent", "After impact", 70)
            for name in names
            for threat, rate, energy in threats
        ],
        "Inspections": [("Zone", "Inspection", "Interval", "POD", "Senses")]
        + [("all", *look) for look in looks],
        "Variables": [("Variable", "Distribution", "Mean", "COV", "Unit")]
        + [("Tool drop", "weibull", 8.8, 0.8, "J"), ("Stone strike", "exponential", 5.2, None, "J")]
        + [(f"{name} strength", "lognormal", rng.uniform(460, 500), 0.06, "MPa") for name in names],
    }
    for title, rows in sheets.items():
        del book[title]
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path := folder / f"{zones}-{daily}.xlsx")
    return path


def main() -> None:
    ratios = {}
    with tempfile.TemporaryDirectory() as name:
        for size in sys.argv[1:] or ("3", "3d", "300", "300d", "3000"):
            zones, daily = int(size.rstrip("d")), size.endswith("d")
            run = "-m", "certkit", "run", str(aircraft(zones, Path(name), daily)), "-o", name
            # A shared machine drifts, so the baseline is taken on both sides of each run.
            before, _ = measured("-c", IMPORTS, repeats=3)
            seconds, memory = measured(*run, repeats=3 if zones < 1000 else 1)
            imports = (before + measured("-c", IMPORTS, repeats=3)[0]) / 2
            ratios[size] = seconds / imports
            line = f"{zones} zones{', walk-around daily' * daily}: {seconds:.1f} s, {memory:.0f} MB; "
            line += f"{ratios[size]:.1f} times the imports ({imports:.2f} s)"
            if (other := str(zones if daily else zones // 10)) in ratios:
                line += f", {ratios[size] / ratios[other]:.2f} times the {other} zones"
            print(line, flush=True)


if __name__ == "__main__":
    main()
