"""The template's first sheet, which says how to fill in the others."""

from openpyxl.worksheet.worksheet import Worksheet

from certkit.workbook.blank import style
from certkit.workbook.blank.notes import unit_names
from certkit.workbook.schema import SHEETS
from certkit.workbook.schema.parameters import FAMILIES

_STEPS = {
    "1. Describe": "Enter the Life on the sheet Case. Then fill in Zones, Threats and Inspections.",
    "2. Define": "Define each name that you used there under Variables, Curves or Environments.",
    "3. Check": "certkit check CASE.xlsx lists every fault with its cell.",
    "4. Run": "certkit run CASE.xlsx -o DIR writes the report and the results.",
    "5. Plan": "certkit plan CASE.xlsx -o DIR finds the cheapest inspection intervals that meet the target.",
    "An example": "certkit new EXAMPLE.xlsx -e simple-panel writes a small workbook that is filled in.",
    "Optional": "Trials and Findings bring in test and service data, and Systems join zones. Limit states need "
    "only Variables.",
    "Your own data": "Coupon fits, Impact fits and FE stresses point at your tests and result files. Models "
    "give a strength from theory or finite elements.",
}
_HABITS = {
    "Dark and pale": "A dark header or setting is required, and a pale one is optional. Point at a header to read "
    "its note. You may delete the sheets and columns that you do not need.",
    "Units": "The defaults are N, mm, MPa, J and FH (flight hours). State another in the header, as in "
    "Limit stress [ksi]; in the cell, as in 21.8 ksi, which wins; or in a unit column. Times may be in FC "
    "(flights) or months.",
    "Known units": f"{', '.join(unit_names())}; and their products, quotients and powers, such as ft-lbf, "
    "lbf/in and N/mm^2.",
    "Fractions": "Write 0.85 or 85%, never 85.",
    "Formulas": "A curve's formula is text in x, with + - * / ^, comparisons, if(c, a, b), min, max, abs, sqrt, "
    "exp, ln, log10, sin, cos, tan, normcdf and pi. A limit state's is in the names of variables, with brackets "
    "around one that has spaces: [Skin strength] - 200.",
}
_WIDTHS = {"A": 18, "B": 110}


def write_guide(page: Worksheet, about: str) -> None:
    """Fill the sheet. `about` says what the workbook is."""
    page.sheet_view.showGridLines = False
    for letter, width in _WIDTHS.items():
        page.column_dimensions[letter].width = width
    page["A1"], page["A2"] = "certkit case workbook", about
    page["A1"].font, page["A2"].font = style.TITLE, style.QUIET
    sections = {
        "Steps": _STEPS,
        "Sheets": {sheet.name: sheet.note for sheet in SHEETS},
        "Filling in": _HABITS,
        "Distributions": {name: family.described for name, family in FAMILIES.items()},
    }
    row = 2
    for title, lines in sections.items():
        row += 2
        for column, text in enumerate((title, None), 1):
            cell = page.cell(row, column, text)
            cell.font, cell.fill = style.STRONG, style.OPTIONAL_FILL
        for label, words in lines.items():
            row += 1
            page.row_dimensions[row].height = style.height_for(words, _WIDTHS["B"])
            page.cell(row, 1, label).font = style.STRONG
            page.cell(row, 1).alignment = page.cell(row, 2, words).alignment = style.WRAPPED
    style.fit_to_page(page)
