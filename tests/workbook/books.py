"""Small workbooks for the tests, and what reading them reports."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from certkit.faults import InputError
from certkit.workbook.reader import read_case


def panel():
    """A sound case of two zones, as rows by sheet."""
    return {
        "Case": [["Setting", "Value"], ["Life [FH]", 40000], ["Flight duration [FH]", 2]],
        "Zones": [
            ["Zone", "Count", "Limit stress", "Strength", "Environment"],
            ["Skin", 2, 130, "Laminate", "Outside"],
            ["Rib", None, 90, 400, None],
        ],
        "Threats": [
            ["Zone", "Threat", "Rate", "Energy", "Size", "Dent", "Residual strength", "VID size"],
            ["all", "Hail", 2e-5, "Stone", "Width", "Depth", "Left", 50.8],
        ],
        "Inspections": [
            ["Zone", "Inspection", "Interval", "POD", "Senses"],
            ["Skin; Rib", "Visual", 3000, "Seen", "dent"],
        ],
        "Environments": [
            ["Environment", "State", "Fraction", "Knockdown", "Thermal stress"],
            ["Outside", "Cold", 0.75, None, 5],
            [None, "Hot", 0.25, 0.9, 0],
        ],
        "Variables": [
            ["Variable", "Distribution", "Mean", "COV", "Unit"],
            ["Laminate", "normal", 500, 0.05, "MPa"],
            ["Stone", "exponential", 8, None, "J"],
        ],
        "Curves": [
            ["Curve", "Formula", "X", "Y", "X unit", "Y unit"],
            ["Width", "2 * x", None, None, "J", "mm"],
            ["Depth", "x / 40", None, None, "J", "mm"],
            ["Left", None, 0, 1, "mm", None],
            [None, None, 127, 0.4, None, None],
            ["Seen", None, 0.254, 0, "mm", None],
            ["Seen", None, 2.54, 0.95, None, None],
        ],
    }


class Book:
    """The panel as a workbook that a test may change and then read."""

    def __init__(self, path: Path, sheets=None):
        self.path = path
        self.excel = openpyxl.Workbook()
        self.excel.remove(self.excel.active)
        for name, rows in (sheets or panel()).items():
            self.add(name, rows)

    def add(self, name, rows):
        """Append rows to a sheet, which is made if need be."""
        page = self.excel[name] if name in self.excel else self.excel.create_sheet(name)
        for row in rows:
            page.append(row)
        return self

    def replace(self, name, rows):
        del self.excel[name]
        return self.add(name, rows)

    def cell(self, address):
        sheet, place = address.split("!")
        return self.excel[sheet][place]

    def set(self, changes):
        for address, value in changes.items():
            self.cell(address).value = value
        return self

    def read(self):
        self.excel.save(self.path)
        return read_case(self.path)

    def faults(self):
        self.excel.save(self.path)
        return faults_of(self.path)

    def warnings(self):
        return [str(warning) for warning in self.read()._warnings]

    def patched(self, replacements):
        """The saved file with its XML changed, as only another program could have written it."""
        self.excel.save(self.path)
        with zipfile.ZipFile(self.path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        for old, new in replacements.items():
            assert any(old in part for part in parts.values())
            parts = {name: part.replace(old, new) for name, part in parts.items()}
        with zipfile.ZipFile(self.path, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
        return self.path


def repacked(path, changed):
    """The bytes of a zip with some of its parts replaced."""
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(packed := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(name, changed[name] if name in changed else source.read(name))
    return packed.getvalue()


def faults_of(path):
    with pytest.raises(InputError) as raised:
        read_case(path)
    return [str(fault) for fault in raised.value.faults]


def assert_findings(found, expected):
    """There is one finding for each expected cell and no other, and each has the expected words."""
    assert sorted(text.split(": ")[0] for text in found) == sorted(expected), found
    for text in found:
        assert expected[text.split(": ")[0]] in text
