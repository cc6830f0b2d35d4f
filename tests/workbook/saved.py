"""The workbooks behind data/: the panel, with all that a reader of bare values would get wrong.

LibreOffice calculated them and saved the .xlsx, .xls and .ods files; SheetJS turned saved.xlsx into the .xlsb.
"""

import datetime

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.workbook.books import Book


def awkward(path):
    book = Book(path).set({"Case!A4": "Title", "Case!B4": "机翼  β", "Case!B2": "=4*10000"})
    book.set(
        {"Environments!C1": "Fraction [%]", "Zones!C1": "Limit stress [ksi]", "Zones!D2": '="Lami"&"nate"'}
    )
    for address in ("Environments!C2", "Environments!C3", "Variables!D2"):
        book.cell(address).number_format = "0%"
    for address in ("Zones!C2", "Zones!C3"):
        book.cell(address).number_format = '0.0 "N/mm2"'
    book.set({"Curves!A7": None}).excel["Curves"].merge_cells("A6:A7")
    book.excel["Zones"].row_dimensions[3].hidden = True
    book.excel["Threats"].column_dimensions["C"].hidden = True
    book.excel["Variables"].sheet_state = "hidden"
    odd = ["=1/0", "=NA()", datetime.datetime(2024, 1, 2), True, -0.07, -3, '=IF(1>2,1,"")', "007"]
    return book.add("Guide", [odd])


def marked(path):
    book = Book(path).set(
        {
            "Inspections!A2": CellRichText("Skin; ", TextBlock(InlineFont(strike=True), "Rib")),
            "Threats!C2": CellRichText("2×10", TextBlock(InlineFont(vertAlign="superscript"), "-5")),
            "Threats!H2": 2,
        }
    )
    for cell in book.excel["Zones"][3]:
        cell.font = Font(strike=True)
    book.cell("Threats!H2").number_format = '# ?/? "in"'
    book.cell("Zones!C2").number_format = '0 "kgf/mm2"'
    return book
